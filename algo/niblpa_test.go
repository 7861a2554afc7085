package algo_test

import (
	"math"
	"slices"
	"testing"

	"github.com/commtag/commtag/algo"
	"github.com/commtag/commtag/graph"
)

func TestNIBLPAMatchesTheSlowVersion(t *testing.T) {
	forSmallGraphs(t, func(t *testing.T, g *graph.Graph) {
		slow := newSlowGraph(g)
		var best slowResult
		bestAlpha, bestQ := 0.0, math.Inf(-1)
		for tenths := range 11 {
			alpha := float64(tenths) / 10
			want := slowNIBLPA(slow, alpha)
			wantSlow(t, runVariant(t, g, "niblpa", "alpha", alpha), want)
			if q := slow.modularity(want.label); q > bestQ+1e-9 {
				best, bestAlpha, bestQ = want, alpha, q
			}
		}
		res := runVariant(t, g, "niblpa")
		wantSlow(t, res, best)
		if res.Params["alpha"] != bestAlpha {
			t.Errorf("auto chose alpha %v, want %v", res.Params["alpha"], bestAlpha)
		}
	})
}

// toyGraph is figure 3 of the NIBLPA paper, numbered from 0.
func toyGraph(t testing.TB) *graph.Graph {
	return linked(t, 6, link{0, 1, 0}, link{1, 2, 0}, link{0, 2, 0}, link{3, 4, 0}, link{4, 5, 0}, link{3, 5, 0}, link{0, 3, 0}, link{2, 5, 0})
}

func TestNIBLPAOnTheToyGraph(t *testing.T) {
	wantSlow(t, runVariant(t, toyGraph(t), "niblpa", "alpha", 1), slowResult{[]int{0, 0, 0, 1, 1, 1}, 2, true})
}

func TestNIBLPAOnKarate(t *testing.T) {
	g := karateClub(t)
	for alpha, want := range map[string]float64{"auto": 0.416, "0": 0.416, "0.1": 0.112, "0.5": 0.112, "1": 0.112} {
		if q := runVariant(t, g, "niblpa", "alpha", alpha).Modularity; math.Abs(q-want) > 0.0005 {
			t.Errorf("alpha %s: modularity %.4f, want %.3f", alpha, q, want)
		}
	}
}

func TestNIBLPAOrderOnTheToyGraph(t *testing.T) {
	ni, order := algo.InfluenceAndOrder(toyGraph(t), 1)
	if want := []int32{0, 2, 3, 5, 1, 4}; !slices.Equal(order, want) {
		t.Errorf("order %v, want %v", order, want)
	}
	// The paper prints 1.833 and 1.667, which its equations do not give.
	if li2, li3 := ni[1]/2, ni[2]/3; math.Abs(li2-1.667) > 0.0005 || math.Abs(li3-1.444) > 0.0005 {
		t.Errorf("label influences %.3f and %.3f, want 1.667 and 1.444", li2, li3)
	}
}
