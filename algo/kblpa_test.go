package algo_test

import (
	"math"
	"slices"
	"testing"

	"github.com/commtag/commtag/algo"
	"github.com/commtag/commtag/graph"
)

func TestKBLPALeavesEveryNodeWithABestLabel(t *testing.T) {
	forSmallGraphs(t, func(t *testing.T, g *graph.Graph) {
		slow, label := newSlowGraph(g), byFirstNode(runVariant(t, g, "kblpa").Community)
		for v := range slow {
			if votes := slow.weightByLabel(v, label); len(votes) > 0 && !slices.Contains(slowBest(votes), label[v]) {
				t.Fatalf("node %d holds %d against the votes %v", v, label[v], votes)
			}
		}
	})
}

// Weights that never tie leave nothing to chance.
func TestKBLPAMatchesTheSlowVersionWithoutTies(t *testing.T) {
	forSmallGraphs(t, func(t *testing.T, g *graph.Graph) {
		i := 0.0
		g = reweighted(t, g, func(w float64) float64 { i++; return w * (2 + math.Sin(i*i)) })
		slow := newSlowGraph(g)
		label, negated := slow.nodes(), slow.cores()
		for v := range negated {
			negated[v] = -negated[v]
		}
		want := slow.settle(label, slow.ascending(negated), func(v int) int { return slowBest(slow.weightByLabel(v, label))[0] })
		wantSlow(t, runWith(t, g, algo.Options{Algorithm: "kblpa", Seed: 3}), want)
	})
}
