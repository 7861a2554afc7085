package lasting

import (
	"cmp"
	"maps"
	"slices"

	"github.com/commtag/commtag/graph"
)

// fillLevels gives each placed node the levels of a member of its community, so that
// they still nest. A new community is new at every level, until giveParents.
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
		id := p.tags.Community[v]
		if hasLevels(v) {
			continue
		}
		if p.isNew[id] {
			set(v, func([]int64) int64 { return id })
			continue
		}
		isMember := func(w int) bool { return hasLevels(w) && p.tags.Community[w] == id }
		if w, ok := p.closest([]int{v}, isMember); ok {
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

// giveParents hangs each new community under the parent that it is most linked to.
// A community that has none cannot become one, since its id would get a second meaning.
func (p *placement) giveParents() {
	levels := p.tags.Levels
	if len(levels) == 0 {
		return
	}
	hasParent := func(v int) bool { return levels[len(levels)-1][v] != p.tags.Community[v] }
	members := map[int64][]int{}
	for _, v := range p.added {
		if id := p.tags.Community[v]; p.isNew[id] {
			members[id] = append(members[id], v)
		}
	}
	for queue := slices.Sorted(maps.Keys(members)); len(queue) > 0; queue = queue[1:] {
		nodes := members[queue[0]]
		if hasParent(nodes[0]) {
			continue
		}
		w, ok := p.closest(nodes, hasParent)
		if !ok {
			continue
		}
		for _, level := range slices.Backward(levels) {
			if level[w] == p.tags.Community[w] {
				break
			}
			for _, v := range nodes {
				level[v] = level[w]
			}
		}
		waiting := map[int64]bool{} // the new communities that can now follow this one
		for w := range p.edges(nodes...) {
			if id := p.tags.Community[w]; p.isNew[id] && !hasParent(w) && !waiting[id] {
				queue, waiting[id] = append(queue, id), true
			}
		}
	}
}

// closest returns one of the nodes' neighbours that qualify. From the coarsest level
// to the finest, it narrows them to the part that the nodes have most weight towards.
func (p *placement) closest(nodes []int, qualifies func(w int) bool) (w int, ok bool) {
	var candidates []int
	weights := map[int]float64{}
	for w, weight := range p.edges(nodes...) {
		if !qualifies(w) {
			continue
		}
		if _, seen := weights[w]; !seen {
			candidates = append(candidates, w)
		}
		weights[w] += weight
	}
	if candidates == nil {
		return 0, false
	}
	for _, level := range slices.Backward(p.tags.Levels) {
		toward := map[int64]float64{}
		for _, w := range candidates {
			toward[level[w]] += weights[w]
		}
		strongest := level[slices.MaxFunc(candidates, func(a, b int) int { return cmp.Compare(toward[level[a]], toward[level[b]]) })]
		candidates = slices.DeleteFunc(candidates, func(w int) bool { return level[w] != strongest })
	}
	return candidates[0], true
}
