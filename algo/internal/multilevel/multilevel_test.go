package multilevel_test

import (
	"math/rand/v2"
	"reflect"
	"slices"
	"testing"

	"github.com/commtag/commtag/algo"
	"github.com/commtag/commtag/algo/internal/algotest"
	"github.com/commtag/commtag/algo/measure"
	"github.com/commtag/commtag/graph"
	"github.com/commtag/commtag/graph/generate"
)

func TestMultilevelOnSimpleShapes(t *testing.T) {
	for name, c := range map[string]struct {
		g    *graph.Graph
		want []int
	}{
		"no nodes":             {algotest.Linked(t, 0), nil},
		"one node":             {algotest.Linked(t, 1), []int{0}},
		"isolated nodes":       {algotest.Linked(t, 4, algotest.Link{1, 2, 0}), []int{0, 1, 1, 2}},
		"a star":               {algotest.CompleteBipartite(t, 1, 20), make([]int, 21)},
		"a clique":             {algotest.Linked(t, 5, algotest.Clique(0, 5)...), make([]int, 5)},
		"unequal cliques":      {algotest.Linked(t, 9, slices.Concat(algotest.Clique(0, 3), algotest.Clique(3, 6))...), []int{0, 0, 0, 1, 1, 1, 1, 1, 1}},
		"two joined triangles": {algotest.Linked(t, 6, slices.Concat(algotest.Clique(0, 3), algotest.Clique(3, 3), []algotest.Link{{2, 3, 0}})...), []int{0, 0, 0, 1, 1, 1}},
		"weights decide":       {algotest.Linked(t, 4, algotest.Link{0, 1, 1}, algotest.Link{1, 2, 9}, algotest.Link{2, 3, 1}, algotest.Link{3, 0, 9}), []int{0, 1, 1, 0}},
		"complete bipartite":   {algotest.CompleteBipartite(t, 6, 6), make([]int, 12)},
	} {
		t.Run(name, func(t *testing.T) {
			res := algotest.RunWith(t, c.g, algo.Options{})
			algotest.WantPartition(t, res, c.want)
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
		algotest.WantPartition(t, algotest.RunWith(t, g, algo.Options{}), planted.Community)
		if opt.Cliques < 30 {
			continue
		}
		if plain := algotest.Run(t, g, "multilevel", "resolution", 1); plain.Communities >= opt.Cliques {
			t.Errorf("%+v: resolution 1 kept %d communities, but modularity merges them", opt, plain.Communities)
		}
	}
}

func TestARingOfTrianglesIsNotTakenForLargeCommunities(t *testing.T) {
	g, _, err := generate.Ring(t.Context(), generate.RingOptions{Cliques: 30, Size: 3})
	if err != nil {
		t.Fatal(err)
	}
	if res := algotest.RunWith(t, g, algo.Options{}); res.Communities < 10 {
		t.Errorf("30 triangles became %d communities, and modularity is highest at 15", res.Communities)
	}
}

func TestMultilevelFindsFineCoarseAndNoisyCommunities(t *testing.T) {
	two, halves, err := generate.GN(t.Context(), generate.GNOptions{Groups: 2, Size: 300, Degree: 10, Mu: 0.1})
	if err != nil {
		t.Fatal(err)
	}
	fine, small := algotest.PlantedGraph(t, generate.LFROptions{Nodes: 2000, Degree: 10, MaxDegree: 30, MinSize: 10, MaxSize: 40, Mu: 0.3})
	noisy, faint := algotest.PlantedGraph(t, generate.LFROptions{Mu: 0.55})
	for g, planted := range map[*graph.Graph]graph.Tags{two: halves, fine: small, noisy: faint} {
		if ami := measure.AMI(planted.Community, algotest.RunWith(t, g, algo.Options{}).Community); ami < 0.95 {
			t.Errorf("%d nodes: AMI is %.3f", g.Order(), ami)
		}
	}
}

func TestMultilevelNeverCollapsesOnNoise(t *testing.T) {
	noise, _ := algotest.PlantedGraph(t, generate.LFROptions{Mu: 0.9})
	// The clique is the only real structure, so the evidence favours it against all the rest.
	g := algotest.Linked(t, 1008, slices.Concat(algotest.LinksOf(noise, func(int, int) bool { return true }), algotest.Clique(1000, 8), []algotest.Link{{0, 1000, 0}})...)
	if res := algotest.RunWith(t, g, algo.Options{}); res.Largest > 200 {
		t.Errorf("the largest community has %d nodes", res.Largest)
	}
}

func TestMultilevelIsConnectedAndIgnoresTheUnitOfWeights(t *testing.T) {
	algotest.WithLittleLeiden(t)
	algotest.ForSmallGraphs(t, func(t *testing.T, g *graph.Graph) {
		res := algotest.RunWith(t, g, algo.Options{})
		algotest.WantConnected(t, g, res)
		algotest.WantPartition(t, algotest.RunWith(t, algotest.Reweighted(t, g, func(w float64) float64 { return w * 3e-200 }), algo.Options{}), res.Community)
	})
}

func TestParallelSweepsIgnoreThreads(t *testing.T) {
	algotest.WithoutLeiden(t)
	planted, _ := algotest.PlantedGraph(t, generate.LFROptions{Nodes: 5000, Mu: 0.5})
	random := rand.New(rand.NewPCG(5, 6))
	weighted := algotest.Reweighted(t, planted, func(float64) float64 { return random.ExpFloat64() })
	for kind, g := range map[string]*graph.Graph{"planted": planted, "weighted": weighted, "local": algotest.LocalGraph(t, 20000)} {
		for _, name := range []string{"multilevel", "lpa"} {
			t.Run(name+" "+kind, func(t *testing.T) {
				want := algotest.RunWith(t, g, algo.Options{Algorithm: name, Threads: 1})
				if !want.Converged {
					t.Error("did not converge")
				}
				if name == "multilevel" {
					algotest.WantConnected(t, g, want)
				}
				for _, threads := range []int{2, 7} {
					if got := algotest.RunWith(t, g, algo.Options{Algorithm: name, Threads: threads}); !reflect.DeepEqual(got.Tags, want.Tags) {
						t.Errorf("%d threads gave another result", threads)
					}
				}
			})
		}
	}
}

// No single resolution does this: the 150-clique falls apart above about 2, and two
// linked 5-cliques merge below about 90.
func TestMultilevelKeepsSmallCommunitiesApartAmongLargeOnes(t *testing.T) {
	var links []algotest.Link
	var want []int
	for _, size := range slices.Concat([]int{150, 150}, slices.Repeat([]int{5}, 20)) {
		first := len(want)
		links = append(append(links, algotest.Clique(first, size)...), algotest.Link{max(first-1, 0), first, 0})
		want = append(want, slices.Repeat([]int{first}, size)...)
	}
	algotest.WantPartition(t, algotest.RunWith(t, algotest.Linked(t, len(want), links...), algo.Options{}), want)
}

func TestMultilevelFindsHugeSparseCommunitiesInALargeGraph(t *testing.T) {
	algotest.WithoutLeiden(t)
	g, planted, err := generate.GN(t.Context(), generate.GNOptions{Groups: 4, Size: 5000, Degree: 12, Mu: 0.25})
	if err != nil {
		t.Fatal(err)
	}
	if ami := measure.AMI(planted.Community, algotest.RunWith(t, g, algo.Options{}).Community); ami < 0.9 {
		t.Errorf("AMI is %.3f", ami)
	}
}
