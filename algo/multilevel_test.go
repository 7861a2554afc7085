package algo_test

import (
	"fmt"
	"math/rand/v2"
	"reflect"
	"slices"
	"testing"

	"github.com/commtag/commtag/algo"
	"github.com/commtag/commtag/algo/measure"
	"github.com/commtag/commtag/graph"
	"github.com/commtag/commtag/graph/generate"
)

// linksOf returns the edges of g that keep accepts.
func linksOf(g *graph.Graph, keep func(v, w int) bool) (links []link) {
	for v := range g.Order() {
		for _, w := range g.Neighbors(v) {
			if v < int(w) && keep(v, int(w)) {
				links = append(links, link{v, int(w), 0})
			}
		}
	}
	return links
}

func clique(first, size int) (links []link) {
	for v := range size {
		for w := range v {
			links = append(links, link{first + v, first + w, 0})
		}
	}
	return links
}

// localGraph has no clear communities, and neighbours with nearby numbers, which share a block.
func localGraph(t testing.TB, n int) *graph.Graph {
	random := rand.New(rand.NewPCG(3, 4))
	var links []link
	for v := range n {
		for range 1 + random.IntN(4) {
			links = append(links, link{v, (v + 1 + random.IntN(1+random.IntN(40))) % n, 0})
		}
	}
	return linked(t, n, links...)
}

func wantConnected(t *testing.T, g *graph.Graph, res *algo.Result) {
	t.Helper()
	inside := linksOf(g, func(v, w int) bool { return res.Community[v] == res.Community[w] })
	if _, pieces := linked(t, g.Order(), inside...).Components(); pieces != res.Communities {
		t.Errorf("%d communities fall into %d pieces", res.Communities, pieces)
	}
}

func TestMultilevelOnSimpleShapes(t *testing.T) {
	for name, c := range map[string]struct {
		g    *graph.Graph
		want []int
	}{
		"no nodes":             {linked(t, 0), nil},
		"one node":             {linked(t, 1), []int{0}},
		"isolated nodes":       {linked(t, 4, link{1, 2, 0}), []int{0, 1, 1, 2}},
		"a star":               {completeBipartite(t, 1, 20), make([]int, 21)},
		"a clique":             {linked(t, 5, clique(0, 5)...), make([]int, 5)},
		"unequal cliques":      {linked(t, 9, slices.Concat(clique(0, 3), clique(3, 6))...), []int{0, 0, 0, 1, 1, 1, 1, 1, 1}},
		"two joined triangles": {linked(t, 6, slices.Concat(clique(0, 3), clique(3, 3), []link{{2, 3, 0}})...), []int{0, 0, 0, 1, 1, 1}},
		"weights decide":       {linked(t, 4, link{0, 1, 1}, link{1, 2, 9}, link{2, 3, 1}, link{3, 0, 9}), []int{0, 1, 1, 0}},
		"complete bipartite":   {completeBipartite(t, 6, 6), make([]int, 12)},
	} {
		t.Run(name, func(t *testing.T) {
			res := runWith(t, c.g, algo.Options{})
			wantPartition(t, res, c.want)
			if !res.Converged {
				t.Error("did not converge")
			}
		})
	}
}

func TestMultilevelHasNoResolutionLimitOnRings(t *testing.T) {
	for _, opt := range []generate.RingOptions{{Cliques: 30, Size: 5}, {Cliques: 4, Size: 4}, {Cliques: 1000, Size: 5}} {
		g, planted, err := generate.Ring(t.Context(), opt)
		if err != nil {
			t.Fatal(err)
		}
		wantPartition(t, runWith(t, g, algo.Options{}), planted.Community)
		if opt.Cliques < 30 {
			continue
		}
		if plain := runVariant(t, g, "multilevel", "resolution", 1); plain.Communities >= opt.Cliques {
			t.Errorf("%+v: resolution 1 kept %d communities, but modularity merges them", opt, plain.Communities)
		}
	}
}

func TestMultilevelFindsFineCoarseAndNoisyCommunities(t *testing.T) {
	two, halves, err := generate.GN(t.Context(), generate.GNOptions{Groups: 2, Size: 300, Degree: 10, Mu: 0.1})
	if err != nil {
		t.Fatal(err)
	}
	fine, small := plantedGraph(t, generate.LFROptions{Nodes: 2000, Degree: 10, MaxDegree: 30, MinSize: 10, MaxSize: 40, Mu: 0.3})
	noisy, faint := plantedGraph(t, generate.LFROptions{Mu: 0.55})
	for g, planted := range map[*graph.Graph]graph.Tags{two: halves, fine: small, noisy: faint} {
		if ami := measure.AMI(planted.Community, runWith(t, g, algo.Options{}).Community); ami < 0.95 {
			t.Errorf("%d nodes: AMI is %.3f", g.Order(), ami)
		}
	}
}

func TestMultilevelNeverCollapsesOnNoise(t *testing.T) {
	noise, _ := plantedGraph(t, generate.LFROptions{Mu: 0.9})
	// The clique is the only real structure, so the evidence favours it against all the rest.
	g := linked(t, 1008, slices.Concat(linksOf(noise, func(int, int) bool { return true }), clique(1000, 8), []link{{0, 1000, 0}})...)
	if res := runWith(t, g, algo.Options{}); res.Largest > 200 {
		t.Errorf("the largest community has %d nodes", res.Largest)
	}
}

func TestMultilevelIsConnectedAndIgnoresTheUnitOfWeights(t *testing.T) {
	algo.WithLittleRegrouping(t)
	forSmallGraphs(t, func(t *testing.T, g *graph.Graph) {
		res := runWith(t, g, algo.Options{})
		wantConnected(t, g, res)
		wantPartition(t, runWith(t, reweighted(t, g, func(w float64) float64 { return w * 3e-200 }), algo.Options{}), res.Community)
	})
}

func TestParallelSweepsIgnoreThreads(t *testing.T) {
	algo.WithoutRegrouping(t)
	planted, _ := plantedGraph(t, generate.LFROptions{Nodes: 5000, Mu: 0.5})
	random := rand.New(rand.NewPCG(5, 6))
	weighted := reweighted(t, planted, func(float64) float64 { return random.ExpFloat64() })
	for kind, g := range map[string]*graph.Graph{"planted": planted, "weighted": weighted, "local": localGraph(t, 20000)} {
		for _, name := range []string{"multilevel", "lpa"} {
			t.Run(name+" "+kind, func(t *testing.T) {
				want := runWith(t, g, algo.Options{Algorithm: name, Threads: 1})
				if !want.Converged {
					t.Error("did not converge")
				}
				if name == "multilevel" {
					wantConnected(t, g, want)
				}
				for _, threads := range []int{2, 7} {
					if got := runWith(t, g, algo.Options{Algorithm: name, Threads: threads}); !reflect.DeepEqual(got.Tags, want.Tags) {
						t.Errorf("%d threads gave another result", threads)
					}
				}
			})
		}
	}
}

func BenchmarkDetect(b *testing.B) {
	g, _ := plantedGraph(b, generate.LFROptions{Nodes: 200_000, MaxDegree: 200, MaxSize: 1000, Mu: 0.3})
	for _, opt := range []algo.Options{
		{Algorithm: "multilevel", Bridges: "none"}, {Algorithm: "lpa", Bridges: "none"}, {Algorithm: "lpa", Bridges: "share"},
	} {
		b.Run(fmt.Sprint(opt.Algorithm, "/bridges=", opt.Bridges), func(b *testing.B) {
			b.ReportAllocs()
			for b.Loop() {
				runWith(b, g, opt)
			}
		})
	}
}

// No single resolution does this: the 150-clique falls apart above about 2, and two
// linked 5-cliques merge below about 90.
func TestMultilevelKeepsSmallCommunitiesApartAmongLargeOnes(t *testing.T) {
	var links []link
	var want []int
	for _, size := range slices.Concat([]int{150, 150}, slices.Repeat([]int{5}, 20)) {
		first := len(want)
		links = append(append(links, clique(first, size)...), link{max(first-1, 0), first, 0})
		want = append(want, slices.Repeat([]int{first}, size)...)
	}
	wantPartition(t, runWith(t, linked(t, len(want), links...), algo.Options{}), want)
}

func TestMultilevelFindsHugeSparseCommunitiesInALargeGraph(t *testing.T) {
	algo.WithoutRegrouping(t)
	g, planted, err := generate.GN(t.Context(), generate.GNOptions{Groups: 4, Size: 5000, Degree: 12, Mu: 0.25})
	if err != nil {
		t.Fatal(err)
	}
	if ami := measure.AMI(planted.Community, runWith(t, g, algo.Options{}).Community); ami < 0.9 {
		t.Errorf("AMI is %.3f", ami)
	}
}
