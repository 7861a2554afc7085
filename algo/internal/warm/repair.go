// Package warm brings an earlier result up to date.
package warm

import (
	"slices"

	"github.com/commtag/commtag/algo/internal/engine"
	"github.com/commtag/commtag/algo/internal/modularity"
	"github.com/commtag/commtag/algo/internal/partition"
	"github.com/commtag/commtag/algo/internal/steer"
	"github.com/commtag/commtag/graph"
)

func HasCommunity(id int64) bool { return id != graph.NoCommunity }

// StartLabels turns earlier ids into compact labels, with each new node alone.
func StartLabels(start []int64) (labels []int32, isNew []bool) {
	labels, isNew = make([]int32, len(start)), make([]bool, len(start))
	// Most ids are small, which spares them the map. Both hold a label plus one.
	small, large, n := make([]int32, 2*len(start)), map[int64]int32{}, int32(0)
	for v, id := range start {
		var label int32
		isSmall := uint64(id) < uint64(len(small))
		if isSmall {
			label = small[id]
		} else {
			label = large[id]
		}
		if isNew[v] = !HasCommunity(id); label == 0 {
			n++
			if label = n; isSmall {
				small[id] = n
			} else if !isNew[v] {
				large[id] = n
			}
		}
		labels[v] = label - 1
	}
	return labels, isNew
}

// Repair makes the changes that an edit of the graph forces on earlier labels. It
// splits the communities that are no longer connected. The new nodes, and those cut
// off from the largest piece of their community, are then free to join any other.
func Repair(s *modularity.Search, g *modularity.Network, labels, earlier []int32, isNew []bool, resolution float64) {
	if steer.SplitKeepingFixed(s, g, labels); s.Stopped() {
		return
	}
	volumes := g.Volumes(labels)
	largest := make([]float64, slices.Max(earlier)+1)
	heir := make([]int32, len(largest))
	for v, c := range earlier {
		if k := volumes[labels[v]]; k > largest[c] {
			largest[c], heir[c] = k, labels[v]
		}
	}
	free := make([]bool, len(labels))
	for v, c := range earlier {
		free[v] = isNew[v] || labels[v] != heir[c]
	}
	if place(s, g, labels, engine.Identity(g.Order()), free, resolution) {
		steer.SplitKeepingFixed(s, g, labels)
	}
}

// place is louvain for the free nodes, while the others stay where they are. groups
// maps the nodes that repair was given to those of g. It reports whether any moved.
func place(s *modularity.Search, g *modularity.Network, labels, groups []int32, free []bool, resolution float64) (moved bool) {
	anyLinked := func(chosen func(v int32) bool) bool {
		for v := range int32(len(free)) {
			if free[v] && chosen(v) && len(g.Row(v)) > 0 {
				return true
			}
		}
		return false
	}
	if !anyLinked(func(int32) bool { return true }) {
		return false
	}
	p := steer.Constrained(s, modularity.NewPolicy(g, labels, resolution), g, labels, groups)
	moved = s.Propagate(g, labels, onlyFree{p, labels, free}, modularity.UntilNoneMove)
	n := partition.Compact(labels)
	allFree := slices.Repeat([]bool{true}, n)
	for v, c := range labels {
		allFree[c] = allFree[c] && free[v]
	}
	if n == g.Order() || !anyLinked(func(v int32) bool { return allFree[labels[v]] }) {
		return moved
	}
	up, upper := g.Contract(s.Pool, labels, n), engine.Identity(n)
	if s.Stopped() || !place(s, up, upper, partition.Compose(groups, labels), allFree, resolution) {
		return moved
	}
	copy(labels, partition.Compose(labels, upper))
	return true
}

// onlyFree is a policy under which only some nodes move.
type onlyFree struct {
	engine.Policy
	labels []int32
	free   []bool
}

func (p onlyFree) Choose(t *engine.Tally, v int32, seen []int32) (int32, float32) {
	if !p.free[v] {
		return p.labels[v], 0
	}
	return p.Policy.Choose(t, v, seen)
}
