package algo

import (
	"slices"

	"github.com/commtag/commtag/graph"
)

// A warm start changes the earlier communities only for a real gain: moving a
// node, or a group, must win this share of its volume.
const warmMargin = 0.1

// Many gains below the margin could add up. If the modularity falls more than
// this short of a fresh run's, the margin is halved.
const warmShortfall = 0.01

func hasCommunity(id int64) bool { return id != graph.NoCommunity }

// warmStart returns the run's earlier communities, brought up to date.
//
// The fresh partition supplies the resolution, and shows where communities
// might split. Both depend on the graph alone, and the updates are repeated
// until none applies. So on an unchanged graph a warm start changes nothing,
// whether it starts from a fresh result or from a warm one.
func (s *search) warmStart(l *level, fresh []int32, resolution float64) []int32 {
	labels := startLabels(s.start)
	if s.isFinal(labels, fresh) {
		return fresh
	}
	l.splitDisconnected(s.pool, labels)
	target := l.fitOf(s.pool, fresh).modularity(resolution) - warmShortfall
	const halvings = 3
	for i := range halvings + 1 {
		for round := 1; s.update(l, labels, fresh, resolution, warmMargin/float64(int(1)<<i)); round++ {
			if round == s.maxSweeps {
				s.capped = true
				break
			}
		}
		if l.fitOf(s.pool, labels).modularity(resolution) >= target {
			return labels
		}
	}
	return fresh
}

// startLabels turns earlier ids into compact labels, with each new node alone.
func startLabels(start []int64) []int32 {
	labels, first := identity(len(start)), map[int64]int32{}
	for v, id := range start {
		if label, ok := first[id]; ok {
			labels[v] = label
		} else if hasCommunity(id) {
			first[id] = int32(v)
		}
	}
	compact(labels)
	return labels
}

// isFinal reports whether the compact labels are what Detect makes of found.
func (s *search) isFinal(labels, found []int32) bool {
	found = slices.Clone(found)
	s.joinSmall(found)
	compact(found)
	return slices.Equal(labels, found)
}

// update moves nodes, then the pieces that the fresh partition cuts the
// communities into, then whole communities. It reports whether any moved.
func (s *search) update(l *level, labels, fresh []int32, resolution, margin float64) (moved bool) {
	moveGroups := func(groups []int32, n int) {
		upper := make([]int32, n)
		for v, group := range groups {
			upper[group] = labels[v]
		}
		compact(upper)
		if s.moveFirmly(l.contract(s.pool, groups, n), upper, resolution, margin) {
			copy(labels, compose(groups, upper))
			moved = true
		}
	}
	moved = s.moveFirmly(l, labels, resolution, margin)
	moveGroups(intersect(labels, fresh))
	whole := slices.Clone(labels)
	moveGroups(whole, compact(whole))
	if moved {
		l.splitDisconnected(s.pool, labels)
	}
	return moved
}

func (s *search) moveFirmly(l *level, labels []int32, resolution, margin float64) (moved bool) {
	p := newPenalized(l, labels, resolution)
	p.margin = margin
	return s.propagate(p, fully)
}

// intersect returns compact labels for the pairs of a's and b's labels, and their number.
func intersect(a, b []int32) ([]int32, int) {
	labels, ids := make([]int32, len(a)), map[[2]int32]int32{}
	for v := range a {
		id, ok := ids[[2]int32{a[v], b[v]}]
		if !ok {
			id = int32(len(ids))
			ids[[2]int32{a[v], b[v]}] = id
		}
		labels[v] = id
	}
	return labels, len(ids)
}
