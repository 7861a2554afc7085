package algo_test

import (
	"slices"
	"testing"

	"github.com/commtag/commtag/algo"
	"github.com/commtag/commtag/graph"
)

func slowJoinSmall(g slowGraph, label []int, minSize int) []int {
	for {
		label = byFirstNode(label)
		size, ties := make([]int, len(g)), make([]map[int]float64, len(g))
		for v, c := range label {
			if size[c]++; size[c] == 1 {
				ties[c] = map[int]float64{}
			}
			for w, weight := range g[v] {
				if label[w] != c {
					ties[c][label[w]] += weight
				}
			}
		}
		small := -1
		for c := range g {
			if size[c] < minSize && len(ties[c]) > 0 && (small < 0 || size[c] < size[small]) {
				small = c
			}
		}
		if small < 0 {
			return label
		}
		for v, c := range label {
			if c == small {
				label[v] = slowBest(ties[small])[0]
			}
		}
	}
}

func TestMinSizeMatchesTheSlowVersion(t *testing.T) {
	forSmallGraphs(t, func(t *testing.T, g *graph.Graph) {
		slow, start := newSlowGraph(g), byFirstNode(runVariant(t, g, "lpam").Community)
		for _, minSize := range []int{1, 2, 5, 12, 1 << 30} {
			wantPartition(t, runWith(t, g, algo.Options{Algorithm: "lpam", MinSize: minSize}), slowJoinSmall(slow, start, minSize))
			got, want := byFirstNode(algo.JoinSmall(g, slow.nodes(), minSize)), slowJoinSmall(slow, slow.nodes(), minSize)
			if !slices.Equal(got, want) {
				t.Fatalf("from single nodes to size %d:\n%v, want\n%v", minSize, got, want)
			}
		}
	})
}

func TestMinSizeFollowsTheWeightAndSparesIslands(t *testing.T) {
	g := linked(t, 6, link{0, 1, 1}, link{2, 3, 1}, link{4, 0, 1}, link{4, 1, 1}, link{4, 2, 3})
	got := algo.JoinSmall(g, []int{0, 0, 1, 1, 2, 3}, 2)
	if want := []int32{0, 0, 1, 1, 1, 3}; !slices.Equal(got, want) {
		t.Errorf("labels %v, want %v", got, want)
	}
}
