package algo_test

import (
	"testing"

	"github.com/commtag/commtag/graph"
)

func TestCNLPAMatchesTheSlowVersion(t *testing.T) {
	forSmallGraphs(t, func(t *testing.T, g *graph.Graph) {
		for steps := 1; steps <= 3; steps++ {
			wantSlow(t, runVariant(t, g, "cnlpa", "steps", steps), slowCNLPA(newSlowGraph(g), steps))
		}
	})
}

// The paper's second step would never end on the path, which has no core.
func TestCNLPAOnAComponentWithoutACore(t *testing.T) {
	g := linked(t, 6, link{0, 1, 0}, link{1, 2, 0}, link{0, 2, 0}, link{3, 4, 0}, link{4, 5, 0})
	wantPartition(t, runVariant(t, g, "cnlpa"), []int{0, 0, 0, 1, 1, 1})
}
