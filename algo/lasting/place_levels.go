package lasting

import (
	"cmp"
	"slices"

	"github.com/commtag/commtag/graph"
)

// fillLevels gives each placed node the levels of a member of its community, so that
// they still nest. A new community is new at every level.
func (p *placement) fillLevels() {
	levels := p.tags.Levels
	if len(levels) == 0 {
		return
	}
	hasLevels := func(v int) bool { return levels[0][v] != graph.NoCommunity }
	var queue []int
	set := func(v int, id func(level []int64) int64) {
		for _, level := range levels {
			level[v] = id(level)
		}
		for w := range p.edges(v) { // which may have waited for v
			if !hasLevels(w) {
				queue = append(queue, w)
			}
		}
	}
	for queue = slices.Clone(p.added); len(queue) > 0; queue = queue[1:] {
		v := queue[0]
		if id := p.tags.Community[v]; hasLevels(v) {
			continue
		} else if p.isNew[id] {
			set(v, func([]int64) int64 { return id })
		} else if w, ok := p.closestMember(v, hasLevels); ok {
			set(v, func(level []int64) int64 { return level[w] })
		}
	}
	// A fixed value can put a node into a community in which it has no neighbour.
	member := map[int64]int{}
	for w, id := range slices.Backward(p.tags.Community) {
		if hasLevels(w) {
			member[id] = w
		}
	}
	for _, v := range p.added {
		if !hasLevels(v) {
			set(v, func(level []int64) int64 { return level[member[p.tags.Community[v]]] })
		}
	}
}

// closestMember returns a neighbour in v's community. From the coarsest level to the
// finest, it narrows them to the part that v has most weight towards.
func (p *placement) closestMember(v int, hasLevels func(int) bool) (w int, ok bool) {
	var members []int
	weights := map[int]float64{}
	for w, weight := range p.edges(v) {
		if hasLevels(w) && p.tags.Community[w] == p.tags.Community[v] {
			members, weights[w] = append(members, w), weight
		}
	}
	if members == nil {
		return 0, false
	}
	for _, level := range slices.Backward(p.tags.Levels) {
		toward := map[int64]float64{}
		for _, w := range members {
			toward[level[w]] += weights[w]
		}
		strongest := level[slices.MaxFunc(members, func(a, b int) int { return cmp.Compare(toward[level[a]], toward[level[b]]) })]
		members = slices.DeleteFunc(members, func(w int) bool { return level[w] != strongest })
	}
	return members[0], true
}
