package algo_test

import (
	"testing"

	"github.com/commtag/commtag/graph"
)

func TestLPAmMatchesTheSlowVersion(t *testing.T) {
	forSmallGraphs(t, func(t *testing.T, g *graph.Graph) {
		wantSlow(t, runVariant(t, g, "lpam"), slowLPAm(newSlowGraph(g)))
	})
}
