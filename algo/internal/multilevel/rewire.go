package multilevel

import (
	"cmp"
	"math/rand/v2"
	"slices"

	"github.com/commtag/commtag/algo/internal/modularity"
)

// rewired returns a random simple graph with the degrees of g. It swaps the ends
// of random pairs of edges, and shuffles the weights.
func rewired(g *modularity.Network, random *rand.Rand) *modularity.Network {
	type edge struct {
		v, w   int32
		weight float32
	}
	pair := func(v, w int32) uint64 { return uint64(min(v, w))<<32 | uint64(max(v, w)) }
	edges, linked := make([]edge, 0, len(g.Neighbors)/2), make(map[uint64]bool, len(g.Neighbors)/2)
	for v := range int32(g.Order()) {
		for k, w := range g.Row(v) {
			if v < w {
				edges, linked[pair(v, w)] = append(edges, edge{v, w, g.WeightAt(v, k)}), true
			}
		}
	}
	const passes = 2 // so that each edge takes part in four swaps on average
	for i := range passes * len(edges) {
		a, b := &edges[i%len(edges)], &edges[random.IntN(len(edges))]
		if a.weight, b.weight = b.weight, a.weight; random.IntN(2) == 0 {
			b.v, b.w = b.w, b.v
		}
		if a.v == b.w || b.v == a.w || linked[pair(a.v, b.w)] || linked[pair(b.v, a.w)] {
			continue
		}
		delete(linked, pair(a.v, a.w))
		delete(linked, pair(b.v, b.w))
		a.w, b.w = b.w, a.w
		linked[pair(a.v, a.w)], linked[pair(b.v, b.w)] = true, true
	}

	out := &modularity.Network{
		Offsets: g.Offsets, Neighbors: make([]int32, len(g.Neighbors)), Weights: make([]float32, len(g.Neighbors)),
		Volume: make([]float64, g.Order()), Members: slices.Repeat([]int32{1}, g.Order()), Total: g.Total,
	}
	slices.SortFunc(edges, func(a, b edge) int { return cmp.Compare(pair(a.v, a.w), pair(b.v, b.w)) }) // for sorted rows
	next := slices.Clone(g.Offsets)
	add := func(v, w int32, weight float32) {
		out.Neighbors[next[v]], out.Weights[next[v]] = w, weight
		out.Volume[v] += float64(weight)
		next[v]++
	}
	for _, e := range edges {
		add(e.v, e.w, e.weight)
		add(e.w, e.v, e.weight)
	}
	return out
}
