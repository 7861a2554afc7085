package algo_test

import (
	"context"
	"errors"
	"fmt"
	"math"
	"math/rand/v2"
	"os"
	"reflect"
	"regexp"
	"slices"
	"strconv"
	"testing"

	"github.com/commtag/commtag/algo"
	"github.com/commtag/commtag/graph"
	"github.com/commtag/commtag/graph/generate"
)

// variants are the algorithms that update one node at a time.
var variants = []string{"niblpa", "nilp", "cnlpa", "ane", "kblpa", "lpam", "lhlc", "copra"}

// A link is an edge between numbered nodes. A weight of 0 stands for none.
type link struct {
	v, w   int
	weight float64
}

// linked returns the graph of the nodes 0 to n-1 with the given edges.
func linked(t testing.TB, n int, links ...link) *graph.Graph {
	t.Helper()
	var b graph.Builder
	for v := range n {
		b.Node(graph.IntKey(int64(v)))
	}
	for _, l := range links {
		if l.weight == 0 {
			b.AddEdge(l.v, l.w)
		} else if err := b.AddWeightedEdge(l.v, l.w, l.weight); err != nil {
			t.Fatal(err)
		}
	}
	g, err := b.Build(t.Context(), graph.BuildOptions{})
	if err != nil {
		t.Fatal(err)
	}
	return g
}

// reweighted returns g with the weights that weigh gives for its own.
func reweighted(t testing.TB, g *graph.Graph, weigh func(old float64) float64) *graph.Graph {
	var links []link
	for v, around := range newSlowGraph(g) {
		for _, w := range g.Neighbors(v) {
			if v < int(w) {
				links = append(links, link{v, int(w), weigh(around[int(w)])})
			}
		}
	}
	return linked(t, g.Order(), links...)
}

// karateClub returns the example graph. Member i is node i-1.
func karateClub(t testing.TB) *graph.Graph {
	text, err := os.ReadFile("../examples/karate.gml")
	if err != nil {
		t.Fatal(err)
	}
	var links []link
	for _, m := range regexp.MustCompile(`source (\d+)\s+target (\d+)`).FindAllStringSubmatch(string(text), -1) {
		v, _ := strconv.Atoi(m[1])
		w, _ := strconv.Atoi(m[2])
		links = append(links, link{v: v - 1, w: w - 1})
	}
	if len(links) != 78 {
		t.Fatalf("the karate club has %d edges, want 78", len(links))
	}
	return linked(t, 34, links...)
}

// karateFactions returns 1 for the instructor's faction and 0 for the officers'.
func karateFactions() []int {
	faction := make([]int, 34)
	for _, member := range []int{1, 2, 3, 4, 5, 6, 7, 8, 11, 12, 13, 14, 17, 18, 20, 22} {
		faction[member-1] = 1
	}
	return faction
}

func plantedGraph(t testing.TB, opt generate.LFROptions) (*graph.Graph, graph.Tags) {
	g, truth, err := generate.LFR(t.Context(), opt)
	if err != nil {
		t.Fatal(err)
	}
	return g, truth
}

// runVariant runs an algorithm with parameters given as name, value, name ...
func runVariant(t testing.TB, g *graph.Graph, name string, params ...any) *algo.Result {
	t.Helper()
	return runWith(t, g, algo.Options{Algorithm: name, Params: named(params...)})
}

func named(pairs ...any) map[string]string {
	params := map[string]string{}
	for pair := range slices.Chunk(pairs, 2) {
		params[fmt.Sprint(pair[0])] = fmt.Sprint(pair[1])
	}
	return params
}

func runWith(t testing.TB, g *graph.Graph, opt algo.Options) *algo.Result {
	t.Helper()
	res, err := algo.Detect(t.Context(), g, opt)
	if err != nil {
		t.Fatal(err)
	}
	return res
}

// byFirstNode names each community by its first node, so that equal partitions are equal slices.
func byFirstNode[T comparable](labels []T) []int {
	first, names := map[T]int{}, make([]int, len(labels))
	for v, l := range labels {
		if _, ok := first[l]; !ok {
			first[l] = v
		}
		names[v] = first[l]
	}
	return names
}

func wantPartition[T comparable](t testing.TB, res *algo.Result, want []T) {
	t.Helper()
	if got, want := byFirstNode(res.Community), byFirstNode(want); !slices.Equal(got, want) {
		t.Fatalf("%s %v: communities\n%v, want\n%v", res.Algorithm, res.Params, got, want)
	}
}

// forSmallGraphs runs check on seeded graphs that are rich in ties, isolated
// nodes and small components. Weights such as 0.1 + 0.2 and 0.3 tie only within
// the tolerance.
func forSmallGraphs(t *testing.T, check func(t *testing.T, g *graph.Graph)) {
	for kind, weigh := range map[string]func(*rand.Rand) float64{
		"unweighted": func(*rand.Rand) float64 { return 0 },
		"tenths":     func(r *rand.Rand) float64 { return float64(1+r.IntN(3)) / 10 },
		"real":       func(r *rand.Rand) float64 { return math.Exp(r.NormFloat64()) },
	} {
		for seed := range uint64(40) {
			random := rand.New(rand.NewPCG(seed, 1))
			n, groups := 1+random.IntN(70), 1+random.IntN(6)
			inside, between := random.Float64()*random.Float64(), random.Float64()/float64(n)*3
			var links []link
			for v := range n {
				for w := range v {
					if x := random.Float64(); x < between || v%groups == w%groups && x < inside {
						links = append(links, link{v, w, weigh(random)})
					}
				}
			}
			t.Run(fmt.Sprint(kind, seed), func(t *testing.T) { check(t, linked(t, n, links...)) })
		}
	}
}

// wantSlow holds an algorithm to its slow version, node for node and sweep for sweep.
func wantSlow(t *testing.T, res *algo.Result, want slowResult) {
	t.Helper()
	wantPartition(t, res, want.label)
	if res.Sweeps != want.sweeps || res.Converged != want.converged {
		t.Fatalf("%v: %d sweeps, converged %t; want %d, %t", res.Params, res.Sweeps, res.Converged, want.sweeps, want.converged)
	}
}

func forVariants(t *testing.T, check func(t *testing.T, name string)) {
	for _, name := range variants {
		t.Run(name, func(t *testing.T) { check(t, name) })
	}
}

func completeBipartite(t testing.TB, left, right int) *graph.Graph {
	links := make([]link, 0, left*right)
	for v := range left {
		for w := range right {
			links = append(links, link{v: v, w: left + w})
		}
	}
	return linked(t, left+right, links...)
}

func TestVariantsOnDegenerateGraphs(t *testing.T) {
	forVariants(t, func(t *testing.T, name string) {
		for _, c := range []struct {
			name string
			g    *graph.Graph
			want []int
		}{
			{"zero value", &graph.Graph{}, nil},
			{"empty", linked(t, 0), nil},
			{"one node", linked(t, 1), []int{0}},
			{"self-loop", linked(t, 1, link{0, 0, 2}), []int{0}},
			{"isolated nodes", linked(t, 3), []int{0, 1, 2}},
			{"edge and isolated node", linked(t, 3, link{0, 2, 0.5}), []int{0, 1, 0}},
			{"star", completeBipartite(t, 1, 6), make([]int, 7)},
		} {
			res := runWith(t, c.g, algo.Options{Algorithm: name, Bridges: "energy", MinSize: 2})
			wantPartition(t, res, c.want)
			wantPartition(t, runVariant(t, c.g, name), c.want)
			if !res.Converged || res.Bridges != 0 {
				t.Errorf("%s: converged %t with %d bridges", c.name, res.Converged, res.Bridges)
			}
		}
	})
}

// Two sides that swap labels have the modularity -1/2.
func TestVariantsDoNotOscillateOnBipartiteGraphs(t *testing.T) {
	g := completeBipartite(t, 7, 9)
	forVariants(t, func(t *testing.T, name string) {
		if res := runVariant(t, g, name); !res.Converged || res.Modularity < -0.01 {
			t.Errorf("converged %t, modularity %g", res.Converged, res.Modularity)
		}
	})
}

// Anything quadratic in the hub's degree would take minutes here.
func TestVariantsOnALargeStar(t *testing.T) {
	g := completeBipartite(t, 1, 20_000)
	forVariants(t, func(t *testing.T, name string) {
		opt := algo.Options{Algorithm: name, Bridges: "energy", MinSize: 3}
		if name == "niblpa" {
			opt.Params = named("alpha", 1)
		}
		if res := runWith(t, g, opt); res.Communities != 1 || !res.Converged {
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
			t.Run(fmt.Sprint(name, ring), func(t *testing.T) { wantPartition(t, runVariant(t, g, name), truth.Community) })
		}
	}
}

func TestVariantsIgnoreThreadsAndTheUnitOfWeights(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	g, _ := plantedGraph(t, generate.LFROptions{Nodes: 4500, Degree: 6, MaxDegree: 20, Mu: 0.3})
	g = reweighted(t, g, func(float64) float64 { return float64(1 + random.IntN(3)) })
	huge := reweighted(t, g, func(w float64) float64 { return w * 5e307 })
	tiny := reweighted(t, g, func(w float64) float64 { return w * 0x1p-1070 })
	forVariants(t, func(t *testing.T, name string) {
		opt := algo.Options{Algorithm: name, Bridges: "energy", MinSize: 4, Seed: 7, MaxSweeps: 6, Threads: 1}
		want := runWith(t, g, opt)
		for i, g := range []*graph.Graph{huge, tiny} {
			opt.Threads = 2 + 3*i
			if got := runWith(t, g, opt); !reflect.DeepEqual(got.Tags, want.Tags) {
				t.Errorf("other tags on %d threads, with weights near %g", opt.Threads, g.Weights(0)[0])
			}
		}
	})
}

func TestSeedsMatterOnlyToRandomVariants(t *testing.T) {
	g, _ := plantedGraph(t, generate.LFROptions{Nodes: 400, Degree: 4, MaxDegree: 10, Mu: 0.3})
	for _, c := range []struct {
		name   string
		params map[string]string
		random bool
	}{
		{"niblpa", nil, false}, {"cnlpa", nil, false},
		{"nilp", named("alpha", 1), false}, {"nilp", named("alpha", 1, "ties", "random"), true},
		{"lpam", nil, false}, {"lpam", named("order", "random"), true},
		{"lhlc", nil, false}, {"lhlc", named("order", "random"), true},
		{"ane", nil, true}, {"kblpa", nil, true}, {"copra", nil, true},
	} {
		tags := func(seed uint64) graph.Tags {
			return runWith(t, g, algo.Options{Algorithm: c.name, Params: c.params, Seed: seed}).Tags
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
	g, _ := plantedGraph(t, generate.LFROptions{Nodes: 300, Mu: 0.3})
	forVariants(t, func(t *testing.T, name string) {
		if res := runWith(t, g, algo.Options{Algorithm: name, MaxSweeps: 1}); res.Sweeps != 1 || res.Converged {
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
	g, _ := plantedGraph(b, generate.LFROptions{Nodes: 100_000, Degree: 20, MaxDegree: 200, MinSize: 20, MaxSize: 1000, Mu: 0.3})
	for _, name := range variants {
		opt := algo.Options{Algorithm: name, Bridges: "none"}
		if name == "niblpa" {
			opt.Params = named("alpha", 0.5)
		}
		b.Run(name, func(b *testing.B) {
			b.ReportAllocs()
			for b.Loop() {
				runWith(b, g, opt)
			}
		})
	}
}
