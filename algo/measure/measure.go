// Package measure scores communities: against the graph, with [Modularity], or
// against known communities, with [NMI], [AMI], [PairF], [OverlappingNMI] and
// [Bridges].
//
// A partition is a slice that holds each node's community id. The ids are
// arbitrary: renaming them never changes a score. A node whose id is
// [graph.NoCommunity] in either of two partitions is left out of their
// comparison, so known communities need not cover the graph.
//
// Slices given together must describe the same nodes; the functions panic if
// the lengths differ.
package measure

import (
	"fmt"

	"github.com/commtag/commtag/graph"
)

func mustMatch(n, m int) {
	if n != m {
		panic(fmt.Sprintf("measure: one argument has %d nodes and the other %d", n, m))
	}
}

// A numbering maps community ids to 0, 1, 2 ... in order of appearance.
type numbering struct {
	small []int32 // by id, the number plus one; spares the usual ids a map
	large map[int64]int32
	count int32
}

func newNumbering(n int) *numbering {
	return &numbering{small: make([]int32, n+1), large: map[int64]int32{}}
}

// of returns id's number. NoCommunity gets a new one each time.
func (m *numbering) of(id int64) int32 {
	switch {
	case id == graph.NoCommunity:
		m.count++
		return m.count - 1
	case uint64(id) < uint64(len(m.small)):
		if m.small[id] == 0 {
			m.count++
			m.small[id] = m.count
		}
		return m.small[id] - 1
	}
	number, ok := m.large[id]
	if !ok {
		number = m.count
		m.large[id] = number
		m.count++
	}
	return number
}
