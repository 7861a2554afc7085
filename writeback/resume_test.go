package writeback

import (
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/commtag/commtag/algo"
	"github.com/commtag/commtag/algo/measure"
	"github.com/commtag/commtag/graph"
	"github.com/commtag/commtag/graph/generate"
	"github.com/commtag/commtag/internal/collect/lists"
)

// A run that is killed halfway leaves half of its moves on the nodes, and the next
// starts from those. docs/background/performance.md quotes the figures that this logs.
func TestAKilledLaterRunEndsNearAnUndisturbedOne(t *testing.T) {
	const nodes, seeds = 2000, 3
	run := func(t *testing.T, g *graph.Graph, stored []int64) []int64 {
		found, err := algo.Detect(t.Context(), g, algo.Options{Start: stored, SameSettings: true, Bridges: "none"})
		if err != nil {
			t.Fatal(err)
		}
		m, err := MatchIDs(found.Tags, stored, nodes)
		if err != nil {
			t.Fatal(err)
		}
		return m.Tags.Community
	}
	differing := func(a, b []int64) []int {
		return slices.DeleteFunc(lists.UpTo(nodes), func(v int) bool { return a[v] == b[v] })
	}
	for _, mixing := range []float64{0.3, 0.6} {
		for seed := range uint64(seeds) {
			g, _, err := generate.LFR(t.Context(), generate.LFROptions{Nodes: nodes, Degree: 10, Mu: mixing, Seed: seed})
			if err != nil {
				t.Fatal(err)
			}
			stored, edited := run(t, g, nil), withoutEdges(t, g, 0.25, seed)
			undisturbed := run(t, edited, stored)
			moves := differing(stored, undisturbed)
			for _, v := range moves[:len(moves)/2] {
				stored[v] = undisturbed[v]
			}
			resumed := run(t, edited, stored)

			// A run that did nothing would leave all that is unwritten, and the whole loss.
			unwritten, elsewhere := len(differing(undisturbed, stored)), len(differing(undisturbed, resumed))
			goal := measure.Modularity(edited, undisturbed)
			lossAtKill, loss := goal-measure.Modularity(edited, stored), goal-measure.Modularity(edited, resumed)
			t.Logf("mixing %v, seed %d: %d nodes were unwritten, and %d end elsewhere; modularity was %.4f behind, and ends %.4f behind",
				mixing, seed, unwritten, elsewhere, lossAtKill, loss)
			// Faint communities have many partitions that are equally good.
			if unwritten == 0 || 4*elsewhere > unwritten && mixing < 0.5 || 4*loss > lossAtKill {
				t.Error("want the kill to leave some work, and the next run to do at least three quarters of it")
			}
		}
	}
}

func withoutEdges(t *testing.T, g *graph.Graph, share float64, seed uint64) *graph.Graph {
	random := rand.New(rand.NewPCG(seed, 4))
	var b graph.Builder
	for v := range g.Order() {
		from := b.Node(g.Key(v))
		for _, w := range g.Neighbors(v) {
			if v < int(w) && random.Float64() >= share {
				b.AddEdge(from, b.Node(g.Key(int(w))))
			}
		}
	}
	edited, err := b.Build(t.Context(), graph.BuildOptions{})
	if err != nil {
		t.Fatal(err)
	}
	return edited
}
