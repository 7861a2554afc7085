package algo_test

import (
	"testing"

	"github.com/commtag/commtag/graph"
)

func TestNILPMatchesTheSlowVersion(t *testing.T) {
	anyUndone := false
	forSmallGraphs(t, func(t *testing.T, g *graph.Graph) {
		for alpha := 1; alpha <= 4; alpha++ {
			want, undone := slowNILP(newSlowGraph(g), alpha)
			wantSlow(t, runVariant(t, g, "nilp", "alpha", alpha), want)
			anyUndone = anyUndone || undone
		}
	})
	if !anyUndone {
		t.Error("no graph made nilp undo a sweep")
	}
}

func TestNILPFindsTheKarateFactions(t *testing.T) {
	wantPartition(t, runVariant(t, karateClub(t), "nilp"), karateFactions())
}
