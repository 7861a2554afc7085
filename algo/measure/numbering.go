package measure

import (
	"github.com/commtag/commtag/graph"
)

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

// labelsOf returns each node's number for its community, and how many numbers there are.
func labelsOf(community []int64) (labels []int32, count int) {
	numbers := newNumbering(len(community))
	labels = make([]int32, len(community))
	for v, id := range community {
		labels[v] = numbers.of(id)
	}
	return labels, int(numbers.count)
}

// partitionsOf returns the levels of tags, or else their one partition.
func partitionsOf(tags graph.Tags) [][]int64 {
	if len(tags.Levels) == 0 {
		return [][]int64{tags.Community}
	}
	return tags.Levels
}
