package similar

import (
	"context"
	"math"
	"slices"

	"github.com/commtag/commtag/algo/prepare/similar/internal/nearest"
	"github.com/commtag/commtag/graph"
	"github.com/commtag/commtag/internal/collect/hugepage"
)

// links holds each link at both its ends. It is there twice if each node chose the other.
type links struct {
	offsets []int
	// An arc has the other node in its upper half, and the cosine in its lower.
	arcs    []uint64
	cosines int64 // their sum, at one end
	nodes   int   // those with a link
}

func newLinks(lists []nearest.List) *links {
	k := &links{offsets: make([]int, len(lists)+1)}
	free := make([]int32, len(lists))
	for v := range lists {
		for _, near := range lists[v][:lists[v].Len()] {
			free[v]++
			free[near.Node]++
			k.cosines += int64(near.Cosine)
		}
	}
	for v, count := range free {
		k.offsets[v+1] = k.offsets[v] + int(count)
		k.nodes += min(1, int(count))
	}
	k.arcs = hugepage.Make[uint64](k.offsets[len(lists)])
	next := slices.Clone(k.offsets)
	for v := range lists {
		for _, near := range lists[v][:lists[v].Len()] {
			k.arcs[next[v]] = uint64(near.Node)<<32 | uint64(near.Cosine)
			k.arcs[next[near.Node]] = uint64(v)<<32 | uint64(near.Cosine)
			next[v]++
			next[near.Node]++
		}
	}
	return k
}

func (k *links) of(v int) []uint64 { return k.arcs[k.offsets[v]:k.offsets[v+1]] }

// merge returns the graph with the links. A link weighs in proportion to its cosine, and edges keep their weights.
func (l *linker) merge(ctx context.Context, lists []nearest.List, odds float64) (*graph.Graph, error) {
	k := newLinks(lists)
	if k.nodes == 0 {
		return l.g, nil
	}
	n, m := l.g.Order(), merger{links: k, edges: l.g}
	if m.scale, l.report.Share = l.weigh(k, odds); l.report.Share == 1 {
		m.edges = nil
	}
	offsets, ends := make([]int, n+1), make([]int, l.nodes.Threads)
	l.nodes.Each(ctx, func(thread, from, to int) {
		var neighbors []int32
		var weights []float64
		linkEnds := 0
		for v := from; v < to; v++ {
			slices.Sort(k.of(v))
			var linked int
			neighbors, weights, linked = m.appendRow(neighbors[:0], weights[:0], v)
			offsets[v+1] = len(neighbors)
			linkEnds += linked
		}
		ends[thread] += linkEnds
	})
	for v := range n {
		offsets[v+1] += offsets[v]
		if l.g.Degree(v) == 0 && len(k.of(v)) > 0 {
			l.report.Placed++
		}
	}
	for _, count := range ends {
		l.report.Links += count
	}
	l.report.Links /= 2

	neighbors, weights := hugepage.Make[int32](offsets[n]), hugepage.Make[float64](offsets[n])
	l.nodes.Each(ctx, func(_, from, to int) {
		for v := from; v < to; v++ {
			m.appendRow(neighbors[offsets[v]:offsets[v]], weights[offsets[v]:offsets[v]], v)
		}
	})
	if err := ctx.Err(); err != nil {
		return nil, err
	}
	return l.g.WithCSR(offsets, neighbors, weights)
}

// A merger joins a node's links, once they are sorted, and its edges.
type merger struct {
	*links
	edges *graph.Graph // nil if they get no weight
	scale float64
}

// appendRow appends v's neighbours in order and their weights, and counts those that a link leads to.
func (m *merger) appendRow(neighbors []int32, weights []float64, v int) (_ []int32, _ []float64, linked int) {
	var ends []int32
	var edgeWeights []float64
	if m.edges != nil {
		ends, edgeWeights = m.edges.Neighbors(v), m.edges.Weights(v)
	}
	arcs := m.of(v)
	for i := 0; i < len(ends) || len(arcs) > 0; {
		w, weight := int32(math.MaxInt32), 0.0
		if len(arcs) > 0 {
			w = int32(arcs[0] >> 32)
		}
		if i < len(ends) && ends[i] <= w {
			w, weight = ends[i], 1
			if edgeWeights != nil {
				weight = edgeWeights[i]
			}
			i++
		}
		cosines := uint32(0)
		for ; len(arcs) > 0 && int32(arcs[0]>>32) == w; arcs = arcs[1:] {
			cosines += uint32(arcs[0])
		}
		if cosines > 0 {
			linked++
			weight += max(float64(float64(cosines)*m.scale), math.SmallestNonzeroFloat64)
		}
		neighbors, weights = append(neighbors, w), append(weights, weight)
	}
	return neighbors, weights, linked
}
