package match

import (
	"cmp"
	"slices"

	"github.com/commtag/commtag/graph"
)

// A partition numbers communities from 0 in the order of their first nodes.
type partition struct {
	of    []int32         // by node; -1 for none
	id    []int64         // by community
	size  []int           // by community
	index map[int64]int32 // by id

	stands []int // by node, the number of nodes that it stands for; nil if only itself
}

func (p partition) nodesAt(v int) int {
	if p.stands == nil {
		return 1
	}
	return p.stands[v]
}

func newPartition(community []int64, stands []int) partition {
	p := partition{stands: stands, of: make([]int32, len(community)), index: map[int64]int32{}}
	for v, id := range community {
		if id == graph.NoCommunity {
			p.of[v] = -1
			continue
		}
		c, ok := p.index[id]
		if !ok {
			c = int32(len(p.id))
			p.index[id] = c
			p.id = append(p.id, id)
			p.size = append(p.size, 0)
		}
		p.of[v] = c
		p.size[c] += p.nodesAt(v)
	}
	return p
}

func (p partition) has(id int64) bool {
	_, ok := p.index[id]
	return ok
}

// An overlap is the nodes that an earlier and a present community share.
type overlap struct {
	before, after int32
	size          int
}

// overlaps returns every overlap that is not empty, largest first. Ties go to
// the lower earlier id, then to the present community with the first node.
func overlaps(before, after partition) []overlap {
	var parts []overlap
	position := map[[2]int32]int{}
	for v, b := range before.of {
		if b < 0 {
			continue
		}
		pair := [2]int32{b, after.of[v]}
		i, ok := position[pair]
		if !ok {
			i = len(parts)
			position[pair] = i
			parts = append(parts, overlap{before: b, after: after.of[v]})
		}
		parts[i].size += after.nodesAt(v)
	}
	slices.SortFunc(parts, func(p, q overlap) int {
		return cmp.Or(
			cmp.Compare(q.size, p.size),
			cmp.Compare(before.id[p.before], before.id[q.before]),
			cmp.Compare(p.after, q.after))
	})
	return parts
}

// knownSizes returns the sizes of the present communities without their new nodes.
func knownSizes(parts []overlap, after partition) []int {
	known := make([]int, len(after.id))
	for _, p := range parts {
		known[p.after] += p.size
	}
	return known
}

// sameMembers returns, for each present community, the earlier one with just its nodes, or -1.
func sameMembers(before, after partition) []int32 {
	same := make([]int32, 0, len(after.id))
	for v, c := range after.of {
		b := before.of[v]
		if int(c) == len(same) { // v is its first node
			same = append(same, b)
		}
		if b < 0 || b != same[c] || before.size[b] != after.size[c] {
			same[c] = -1
		}
	}
	return same
}
