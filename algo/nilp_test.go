package algo_test

import (
	"testing"

	"github.com/commtag/commtag/algo"
	"github.com/commtag/commtag/graph"
	"github.com/commtag/commtag/graph/generate"
)

func TestNILPMatchesTheSlowVersion(t *testing.T) {
	forSmallGraphs(t, func(t *testing.T, g *graph.Graph) {
		for alpha := 1; alpha <= 4; alpha++ {
			wantSlow(t, runVariant(t, g, "nilp", "alpha", alpha), slowNILP(newSlowGraph(g), alpha))
		}
	})
}

func TestNILPFindsTheKarateFactions(t *testing.T) {
	wantPartition(t, runVariant(t, karateClub(t), "nilp"), karateFactions())
}

// On a noisy graph one label starts to flood, and more nodes change than in the sweep before.
func TestNILPUndoesASweepThatUnsettlesMoreNodes(t *testing.T) {
	g, _ := plantedGraph(t, generate.LFROptions{Nodes: 500, Mu: 0.6})
	res := runVariant(t, g, "nilp")
	wantSlow(t, res, slowNILP(newSlowGraph(g), 2))
	wantPartition(t, res, runWith(t, g, algo.Options{Algorithm: "nilp", MaxSweeps: res.Sweeps - 1}).Community)
	if res.Communities == 1 {
		t.Error("the flood ran to its end")
	}
}
