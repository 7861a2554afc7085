package algo_test

import (
	"slices"
	"testing"

	"github.com/commtag/commtag/algo"
	"github.com/commtag/commtag/graph"
)

func labelsOf(res *algo.Result) []int {
	labels := make([]int, len(res.Community))
	for v, c := range res.Community {
		labels[v] = int(c)
	}
	return labels
}

func TestLPAEndsWithEveryNodeOnAMostFrequentLabel(t *testing.T) {
	check := func(t *testing.T, g *graph.Graph) {
		res, slow := runVariant(t, g, "lpa"), newSlowGraph(g)
		labels := labelsOf(res)
		for v, own := range labels {
			if g.Degree(v) == 0 {
				continue
			}
			if best := slowBest(slow.weightByLabel(v, labels)); !slices.Contains(best, own) {
				t.Fatalf("node %d holds %d, not one of %v", v, own, best)
			}
		}
		if !res.Converged {
			t.Error("did not converge")
		}
	}
	forSmallGraphs(t, check)
	check(t, localGraph(t, 20000))
	check(t, completeBipartite(t, 200, 200))
}

func TestLPAFollowsItsSeed(t *testing.T) {
	g := localGraph(t, 500)
	run := func(seed uint64) []int64 { return runWith(t, g, algo.Options{Algorithm: "lpa", Seed: seed}).Community }
	if first := run(1); !slices.Equal(first, run(1)) || slices.Equal(first, run(2)) {
		t.Error("one seed must give one result, and another seed another")
	}
}
