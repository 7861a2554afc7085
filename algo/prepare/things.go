package prepare

import (
	"cmp"
	"context"
	"math"
	"slices"

	"github.com/commtag/commtag/graph"
	"github.com/commtag/commtag/internal/collect/hash"
	"github.com/commtag/commtag/internal/collect/lists"
	"github.com/commtag/commtag/internal/collect/parallel"
)

// A member of a thing is linked to the next reach members of its ring, and so has at most
// mostPartners there. In a ring of up to mostPartners+1, that is everyone else.
const (
	reach        = 8
	mostPartners = 2 * reach
)

// A thing has its members in the order of its ring.
type thing struct {
	start int   // in things.members and things.weights
	size  int32 // its members
	// ignored says that it has too many.
	ignored bool
	// scale turns the product of two members' weights into their link's.
	scale float64
	// total is the weight of all its links.
	total float64
}

func (t *thing) used() bool    { return t.size > 1 && !t.ignored }
func (t *thing) partners() int { return min(int(t.size)-1, mostPartners) }

// partner returns the place in the ring of the k-th partner of the member at a place.
func (t *thing) partner(place, k int) int {
	size := int(t.size)
	place += k + 1
	if k >= reach && size > mostPartners+1 {
		place += size - 1 - mostPartners // on to those before it
	}
	if place >= size {
		place -= size
	}
	return place
}

type things struct {
	list    []thing
	members []int32
	weights []float64
	// byType is the weight of all their links, divided among the types of their edges.
	byType []float64
}

// gatherThings puts the members of each thing in a ring.
func gatherThings(ctx context.Context, g *graph.Graph, w *weigher, most, threads int) *things {
	all := &things{list: make([]thing, w.Things), byType: make([]float64, len(w.types))}
	if w.Things == 0 {
		return all
	}
	starts, edges := lists.GroupBy(w.Things, func(put func(group int32, edge int)) {
		for edge, target := range w.Target {
			if target < 0 && w.counts(edge) {
				put(^target, edge)
			}
		}
	})
	all.members, all.weights = make([]int32, len(edges)), make([]float64, len(edges))
	names := make([]uint64, g.Order())
	for v := range names {
		names[v] = hash.Text(g.Key(v).String())
	}

	const block = 64
	ringers := make([]ringer, threads)
	for i := range ringers {
		ringers[i] = ringer{things: all, w: w, names: names, most: most, share: make([]float64, len(w.types))}
	}
	parallel.Ranges(ctx, threads, w.Things, block, func(thread, from, to int) {
		for t := from; t < to; t++ {
			all.list[t].start = starts[t]
			ringers[thread].form(&all.list[t], edges[starts[t]:starts[t+1]])
		}
	})
	for _, r := range ringers {
		for kind, x := range r.share {
			all.byType[kind] += x
		}
	}
	return all
}

// A ringer is one thread's part in gatherThings.
type ringer struct {
	*things
	w     *weigher
	names []uint64 // a hash of each node's
	most  int
	share []float64 // its part of byType
	ties  []tie
}

// A tie is an edge to the thing at hand.
type tie struct {
	rank       uint64
	node, kind int32
	weight     float64
}

// form makes the ring of a thing from the edges that lead to it.
func (r *ringer) form(t *thing, edges []int) {
	factor := r.sortTies(edges)
	members, weights := r.members[t.start:t.start], r.weights[t.start:t.start]
	for i, tie := range r.ties {
		if i == 0 || tie.node != r.ties[i-1].node {
			members, weights = append(members, tie.node), append(weights, 0)
		}
		weights[len(weights)-1] += tie.weight
	}
	t.size = int32(len(members))
	t.ignored = r.most > 0 && len(members) > r.most
	if !t.used() {
		return
	}
	t.scale = factor / float64(t.partners())

	// Half of each link is put down to the edges of either member.
	ties := r.ties
	for place, node := range members {
		partners := 0.0
		for k := range t.partners() {
			partners += weights[t.partner(place, k)]
		}
		for ; len(ties) > 0 && ties[0].node == node; ties = ties[1:] {
			half := ties[0].weight * partners * t.scale / 2
			r.share[ties[0].kind] += half
			t.total += half
		}
	}
}

// sortTies puts a thing's edges in the order of its ring, and returns the largest of
// their types' weights. A member's edges come lightest first, so that the rounding of their
// sum does not depend on the order of the source.
//
// Each thing needs an order of its own: with one for all, nodes whose names hash alike
// would meet in every ring and form false communities. A thing may have no name, so the least
// hash of its members' names shuffles them. One edit in d changes that, and so 8 links on average.
func (r *ringer) sortTies(edges []int) (factor float64) {
	salt := uint64(math.MaxUint64)
	for _, edge := range edges {
		salt = min(salt, r.names[r.w.Source[edge]])
		factor = max(factor, r.w.factors[r.w.typeOf(edge)])
	}
	r.ties = slices.Grow(r.ties[:0], len(edges))
	for _, edge := range edges {
		node, kind := r.w.Source[edge], r.w.typeOf(edge)
		// So a link between edges of two types gets the geometric mean of the types' weights.
		relative := math.Sqrt(r.w.factors[kind] / factor)
		r.ties = append(r.ties, tie{hash.Mix(r.names[node] + hash.Mix(salt)), node, kind, r.w.aged(edge) * relative})
	}
	slices.SortFunc(r.ties, func(a, b tie) int {
		if a.rank != b.rank {
			return cmp.Compare(a.rank, b.rank)
		}
		return cmp.Or(cmp.Compare(a.node, b.node), cmp.Compare(a.weight, b.weight))
	})
	return factor
}
