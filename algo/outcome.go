package algo

import (
	"slices"

	"github.com/commtag/commtag/graph"
)

// An outcome is what an algorithm returns. Its labels are 0 to n-1, and need not all be in use.
type outcome struct {
	labels []int32
	// others holds each node's further labels, if the algorithm finds overlaps itself.
	others    [][]int32
	sweeps    int
	converged bool
	warm      bool // the labels were derived from the run's start
}

// renumber makes the labels 0, 1, 2 ... by falling size, then by first node,
// and returns the sizes. From others it drops what names no other community.
func (o *outcome) renumber() (sizes []int) {
	count := make([]int32, len(o.labels))
	var inUse []int32
	for _, l := range o.labels {
		if count[l]++; count[l] == 1 {
			inUse = append(inUse, l)
		}
	}
	slices.SortStableFunc(inUse, func(a, b int32) int { return int(count[b] - count[a]) })
	id := make([]int32, len(o.labels))
	for i, l := range inUse {
		id[l] = int32(i)
		sizes = append(sizes, int(count[l]))
	}
	for v, others := range o.others {
		others = slices.DeleteFunc(others, func(l int32) bool { return count[l] == 0 || l == o.labels[v] })
		for i, l := range others {
			others[i] = id[l]
		}
		o.others[v] = others
	}
	for v, l := range o.labels {
		o.labels[v] = id[l]
	}
	return sizes
}

// makeTags returns the tags for the nodes' own and other communities, and counts the bridges.
func makeTags(labels []int32, others [][]int32) (tags graph.Tags, bridges int) {
	n := len(labels)
	tags = graph.Tags{Community: make([]int64, n), Bridge: make([]bool, n), BridgeTo: make([][]int64, n)}
	for v, l := range labels {
		tags.Community[v] = int64(l)
	}
	for v, list := range others {
		if list == nil {
			continue
		}
		tags.Bridge[v] = true
		bridges++
		if len(list) == 0 {
			continue
		}
		to := make([]int64, len(list))
		for i, l := range list {
			to[i] = int64(l)
		}
		slices.Sort(to)
		tags.BridgeTo[v] = to
	}
	return tags, bridges
}
