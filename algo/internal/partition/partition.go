// Package partition works on labels: a number for each node, shared by the nodes that belong together.
package partition

import (
	"slices"

	"github.com/commtag/commtag/graph"
	"github.com/commtag/commtag/internal/collect/lists"
)

// Members lists the nodes of each label, in node order.
type Members struct {
	Starts, nodes []int32
}

func MembersOf(labels []int32, n int) Members {
	m := Members{make([]int32, n+2), make([]int32, len(labels))}
	for _, c := range labels {
		m.Starts[c+2]++
	}
	for c := range n {
		m.Starts[c+2] += m.Starts[c+1]
	}
	for v, c := range labels {
		m.nodes[m.Starts[c+1]] = int32(v)
		m.Starts[c+1]++
	}
	m.Starts = m.Starts[:n+1]
	return m
}

func (m Members) Of(c int32) []int32 { return m.Span(c, c+1) }

// Span returns the nodes of the labels from lo up to hi.
func (m Members) Span(lo, hi int32) []int32 { return m.nodes[m.Starts[lo]:m.Starts[hi]] }

// Tasks cuts the labels into runs with similar numbers of nodes, and returns the runs' bounds.
func (m Members) Tasks() []int32 {
	const wanted, least = 256, 32
	size, n := int32(len(m.nodes)/wanted+least), int32(len(m.Starts)-1)
	bounds := []int32{0}
	for c := int32(1); c <= n; c++ {
		if c == n || m.Starts[c]-m.Starts[bounds[len(bounds)-1]] >= size {
			bounds = append(bounds, c)
		}
	}
	return bounds
}

// Compact renumbers labels from 0 in the order of their first nodes, and returns their number.
func Compact(labels []int32) int {
	if len(labels) == 0 {
		return 0
	}
	id, n := make([]int32, slices.Max(labels)+1), int32(0)
	for v, c := range labels {
		if id[c] == 0 {
			n++
			id[c] = n
		}
		labels[v] = id[c] - 1
	}
	return int(n)
}

// Compose returns outer[inner[v]] for each v.
func Compose[T any](inner []int32, outer []T) []T { return lists.Pick(outer, inner) }

// Pick returns the values of some nodes, or nil if there are no values.
func Pick[T any](values []T, nodes []int32) []T {
	if values == nil {
		return nil
	}
	return Compose(nodes, values)
}

// Lift is the reverse of [Compose]: it returns the label of each of n groups,
// given that all nodes of a group have the same one.
func Lift(groups []int32, n int, labels []int32) []int32 {
	upper := make([]int32, n)
	for v, group := range groups {
		upper[group] = labels[v]
	}
	return upper
}

// Intersect returns compact labels for the pairs of a's and b's labels, and their number.
func Intersect(a, b []int32) ([]int32, int) {
	if len(a) == 0 {
		return nil, 0
	}
	// Within one label of a, first holds the first node of each label of b, plus one.
	labels, first := make([]int32, len(a)), make([]int32, slices.Max(b)+1)
	for _, v := range MembersOf(a, int(slices.Max(a))+1).nodes {
		if w := first[b[v]] - 1; w < 0 || a[w] != a[v] {
			first[b[v]] = v + 1
		}
		labels[v] = first[b[v]] - 1
	}
	return labels, Compact(labels)
}

// Places returns each node's index among the nodes of its label.
func (m Members) Places() []int32 {
	place := make([]int32, len(m.nodes))
	for c := range int32(len(m.Starts) - 1) {
		for i, v := range m.Of(c) {
			place[v] = int32(i)
		}
	}
	return place
}

// FromIDs turns ids into compact labels, with each node alone that has graph.NoCommunity.
func FromIDs(ids []int64) (labels []int32, isNew []bool) {
	labels, isNew = make([]int32, len(ids)), make([]bool, len(ids))
	// Most ids are small, which spares them the map. Both hold a label plus one.
	small, large, n := make([]int32, 2*len(ids)), map[int64]int32{}, int32(0)
	for v, id := range ids {
		switch {
		case id == graph.NoCommunity:
			n++
			labels[v], isNew[v] = n-1, true
		case uint64(id) < uint64(len(small)):
			if small[id] == 0 {
				n++
				small[id] = n
			}
			labels[v] = small[id] - 1
		default:
			if large[id] == 0 {
				n++
				large[id] = n
			}
			labels[v] = large[id] - 1
		}
	}
	return labels, isNew
}
