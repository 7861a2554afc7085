package variants_test

import (
	"context"
	"errors"
	"fmt"
	"math/rand/v2"
	"reflect"
	"testing"

	"github.com/commtag/commtag/algo"
	"github.com/commtag/commtag/algo/internal/algotest"
	"github.com/commtag/commtag/algo/internal/engine"
	"github.com/commtag/commtag/graph"
	"github.com/commtag/commtag/graph/generate"
)

// sequential names the algorithms that update one node at a time.
var sequential = []string{"niblpa", "nilp", "cnlpa", "ane", "kblpa", "lpam", "lhlc", "copra"}

// wantSlow holds an algorithm to its slow version, node for node and sweep for sweep.
func wantSlow(t *testing.T, res *algo.Result, want algotest.SlowResult) {
	t.Helper()
	algotest.WantPartition(t, res, want.Label)
	if res.Sweeps != want.Sweeps || res.Converged != want.Converged {
		t.Fatalf("%v: %d sweeps, converged %t; want %d, %t", res.Params, res.Sweeps, res.Converged, want.Sweeps, want.Converged)
	}
}

func forVariants(t *testing.T, check func(t *testing.T, name string)) {
	for _, name := range sequential {
		t.Run(name, func(t *testing.T) { check(t, name) })
	}
}

func TestVariantsOnDegenerateGraphs(t *testing.T) {
	forVariants(t, func(t *testing.T, name string) {
		for _, c := range []struct {
			name string
			g    *graph.Graph
			want []int
		}{
			{"zero value", &graph.Graph{}, nil},
			{"empty", algotest.Linked(t, 0), nil},
			{"one node", algotest.Linked(t, 1), []int{0}},
			{"self-loop", algotest.Linked(t, 1, algotest.Link{0, 0, 2}), []int{0}},
			{"isolated nodes", algotest.Linked(t, 3), []int{0, 1, 2}},
			{"edge and isolated node", algotest.Linked(t, 3, algotest.Link{0, 2, 0.5}), []int{0, 1, 0}},
			{"star", algotest.CompleteBipartite(t, 1, 6), make([]int, 7)},
		} {
			res := algotest.RunWith(t, c.g, algo.Options{Algorithm: name, Bridges: "energy", MinSize: 2})
			algotest.WantPartition(t, res, c.want)
			algotest.WantPartition(t, algotest.Run(t, c.g, name), c.want)
			if !res.Converged || res.Bridges != 0 {
				t.Errorf("%s: converged %t with %d bridges", c.name, res.Converged, res.Bridges)
			}
		}
	})
}

// Two sides that swap labels have the modularity -1/2.
func TestVariantsDoNotOscillateOnBipartiteGraphs(t *testing.T) {
	g := algotest.CompleteBipartite(t, 7, 9)
	forVariants(t, func(t *testing.T, name string) {
		if res := algotest.Run(t, g, name); !res.Converged || res.Modularity < -0.01 {
			t.Errorf("converged %t, modularity %g", res.Converged, res.Modularity)
		}
	})
}

// Anything quadratic in the hub's degree would take minutes here.
func TestVariantsOnALargeStar(t *testing.T) {
	g := algotest.CompleteBipartite(t, 1, 20_000)
	forVariants(t, func(t *testing.T, name string) {
		opt := algo.Options{Algorithm: name, Bridges: "energy", MinSize: 3}
		if name == "niblpa" {
			opt.Params = algotest.Named("alpha", 1)
		}
		if res := algotest.RunWith(t, g, opt); res.Communities != 1 || !res.Converged {
			t.Errorf("%d communities, converged %t", res.Communities, res.Converged)
		}
	})
}

func TestVariantsRecoverCliqueRings(t *testing.T) {
	for _, ring := range []generate.RingOptions{{Size: 5, Cliques: 5}, {Size: 5, Cliques: 10}, {Size: 10, Cliques: 10}, {Size: 5, Cliques: 30}} {
		g, truth, err := generate.Ring(t.Context(), ring)
		if err != nil {
			t.Fatal(err)
		}
		for _, name := range []string{"niblpa", "nilp", "cnlpa"} {
			t.Run(fmt.Sprint(name, ring), func(t *testing.T) { algotest.WantPartition(t, algotest.Run(t, g, name), truth.Community) })
		}
	}
}

func TestVariantsIgnoreThreadsAndTheUnitOfWeights(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	g, _ := algotest.PlantedGraph(t, generate.LFROptions{Nodes: 4500, Degree: 6, MaxDegree: 20, Mu: 0.3})
	g = algotest.Reweighted(t, g, func(float64) float64 { return float64(1 + random.IntN(3)) })
	huge := algotest.Reweighted(t, g, func(w float64) float64 { return w * 5e307 })
	tiny := algotest.Reweighted(t, g, func(w float64) float64 { return w * 0x1p-1070 })
	forVariants(t, func(t *testing.T, name string) {
		opt := algo.Options{Algorithm: name, Bridges: "energy", MinSize: 4, Seed: 7, MaxSweeps: 6, Threads: 1}
		want := algotest.RunWith(t, g, opt)
		for i, g := range []*graph.Graph{huge, tiny} {
			opt.Threads = 2 + 3*i
			if got := algotest.RunWith(t, g, opt); !reflect.DeepEqual(got.Tags, want.Tags) {
				t.Errorf("other tags on %d threads, with weights near %g", opt.Threads, g.Weights(0)[0])
			}
		}
	})
}

// These graphs are large enough for votes to be counted ahead. In the second, neighbours follow each other closely.
func TestCountingAheadChangesNoLabel(t *testing.T) {
	planted, _ := algotest.PlantedGraph(t, generate.LFROptions{Nodes: 8000, Degree: 10, Mu: 0.4})
	for _, g := range []*graph.Graph{planted, algotest.LocalGraph(t, 20_000)} {
		if 2*g.Size() < engine.MinParallelArcs {
			t.Fatalf("%d edges are too few", g.Size())
		}
		for _, opt := range []algo.Options{
			{Algorithm: "niblpa", Params: algotest.Named("alpha", 0.5)}, {Algorithm: "nilp", Params: algotest.Named("ties", "random")},
			{Algorithm: "cnlpa"}, {Algorithm: "kblpa"}, {Algorithm: "lhlc"},
		} {
			opt.Bridges, opt.MaxSweeps, opt.Threads = "none", 8, 1
			want := algotest.RunWith(t, g, opt)
			opt.Threads = 5
			if got := algotest.RunWith(t, g, opt); !reflect.DeepEqual(got.Tags, want.Tags) || got.Sweeps != want.Sweeps {
				t.Errorf("%s has another result on five threads", opt.Algorithm)
			}
		}
	}
}

func TestSeedsMatterOnlyToRandomVariants(t *testing.T) {
	g, _ := algotest.PlantedGraph(t, generate.LFROptions{Nodes: 400, Degree: 4, MaxDegree: 10, Mu: 0.3})
	for _, c := range []struct {
		name   string
		params map[string]string
		random bool
	}{
		{"niblpa", nil, false}, {"cnlpa", nil, false},
		{"nilp", algotest.Named("alpha", 1), false}, {"nilp", algotest.Named("alpha", 1, "ties", "random"), true},
		{"lpam", nil, false}, {"lpam", algotest.Named("order", "random"), true},
		{"lhlc", nil, false}, {"lhlc", algotest.Named("order", "random"), true},
		{"ane", nil, true}, {"kblpa", nil, true}, {"copra", nil, true},
	} {
		tags := func(seed uint64) graph.Tags {
			return algotest.RunWith(t, g, algo.Options{Algorithm: c.name, Params: c.params, Seed: seed}).Tags
		}
		first := tags(1)
		if !reflect.DeepEqual(first, tags(1)) {
			t.Errorf("%s %v: one seed gave two results", c.name, c.params)
		}
		if differs := !reflect.DeepEqual(first, tags(2)); differs != c.random {
			t.Errorf("%s %v: another seed changes the result: %t", c.name, c.params, differs)
		}
	}
}

func TestVariantsStopWhenTold(t *testing.T) {
	g, _ := algotest.PlantedGraph(t, generate.LFROptions{Nodes: 300, Mu: 0.3})
	forVariants(t, func(t *testing.T, name string) {
		if res := algotest.RunWith(t, g, algo.Options{Algorithm: name, MaxSweeps: 1}); res.Sweeps != 1 || res.Converged {
			t.Errorf("capped at one sweep: %d sweeps, converged %t", res.Sweeps, res.Converged)
		}
		ctx, cancel := context.WithCancel(t.Context())
		sweeps := 0
		opt := algo.Options{Algorithm: name, Threads: 1, Progress: func(int64, int64) { sweeps++; cancel() }}
		for _, when := range []string{"after the first sweep", "before the start"} {
			if _, err := algo.Detect(ctx, g, opt); !errors.Is(err, context.Canceled) || sweeps != 1 {
				t.Errorf("cancelled %s: %d sweeps, error %v", when, sweeps, err)
			}
		}
	})
}

func BenchmarkVariants(b *testing.B) {
	g, _ := algotest.PlantedGraph(b, generate.LFROptions{Nodes: 100_000, Degree: 20, MaxDegree: 200, MinSize: 20, MaxSize: 1000, Mu: 0.3})
	for _, name := range sequential {
		opt := algo.Options{Algorithm: name, Bridges: "none"}
		if name == "niblpa" {
			opt.Params = algotest.Named("alpha", 0.5)
		}
		b.Run(name, func(b *testing.B) {
			b.ReportAllocs()
			for b.Loop() {
				algotest.RunWith(b, g, opt)
			}
		})
	}
}
