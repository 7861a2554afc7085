package distributed

import (
	"bytes"
	"math"
	"math/rand/v2"
	"reflect"
	"slices"
	"strings"
	"testing"

	"github.com/commtag/commtag/algo"
	"github.com/commtag/commtag/algo/measure"
	"github.com/commtag/commtag/graph"
	"github.com/commtag/commtag/graph/generate"
)

func planted(t *testing.T, opt generate.LFROptions) ([]edge, []int64) {
	t.Helper()
	g, tags, err := generate.LFR(t.Context(), opt)
	if err != nil {
		t.Fatal(err)
	}
	return edgesOf(g), tags.Community
}

func build(t *testing.T, in Input, edges []edge) *graph.Graph {
	t.Helper()
	var b graph.Builder
	for v := range in.Nodes {
		b.Node(graph.IntKey(int64(v)))
	}
	for _, e := range edges {
		if !in.Sum {
			b.AddEdge(e.v, e.w)
		} else if err := b.AddWeightedEdge(e.v, e.w, e.weight); err != nil {
			t.Fatal(err)
		}
	}
	g, err := b.Build(t.Context(), graph.BuildOptions{})
	if err != nil {
		t.Fatal(err)
	}
	return g
}

// untidy adds what real tables have: repeated and reversed edges, loops, and with weights, zeros and fractions.
func untidy(in Input, edges []edge) []edge {
	random := rand.New(rand.NewPCG(1, 2))
	edges = slices.Clone(edges)
	for range len(edges) / 2 {
		e := edges[random.IntN(len(edges))]
		edges = append(edges, edge{e.w, e.v, 1})
	}
	edges = append(edges, edge{in.Nodes - 1, in.Nodes - 1, 1}, edge{3, 3, 1})
	for i := range edges {
		if in.Sum {
			edges[i].weight = float64(random.IntN(30)) / 7
		}
	}
	return edges
}

// wantLocalRules holds a result to what a local run says of the same communities.
func wantLocalRules(t *testing.T, g *graph.Graph, got outcome) {
	t.Helper()
	want, err := algo.FindBridges(t.Context(), g, got.Community, algo.BridgeOptions{})
	if err != nil {
		t.Fatal(err)
	}
	for v := range g.Order() {
		if got.Bridge[v] != want.Bridge[v] || !slices.Equal(got.BridgeTo[v], want.BridgeTo[v]) {
			t.Fatalf("node %d bridges to %v, want %v", v, got.BridgeTo[v], want.BridgeTo[v])
		}
	}
	if q := measure.Modularity(g, got.Community); math.Abs(q-got.modularity) > 1e-9 || got.Edges != g.Size() {
		t.Errorf("%d edges and modularity %v, want %d and %v", got.Edges, got.modularity, g.Size(), q)
	}
	inside := slices.DeleteFunc(edgesOf(g), func(e edge) bool { return got.Community[e.v] != got.Community[e.w] })
	if _, pieces := build(t, Input{Nodes: g.Order()}, inside).Components(); pieces != len(got.Communities) {
		t.Errorf("%d communities fall into %d pieces", len(got.Communities), pieces)
	}
	for _, c := range got.Communities {
		id := got.Community[c.First]
		size := len(slices.DeleteFunc(slices.Clone(got.Community), func(other int64) bool { return other != id }))
		if size != c.Size || slices.Index(got.Community, id) != c.First {
			t.Fatalf("%+v has %d nodes", c, size)
		}
	}
}

func TestShrinkingKeepsTheCommunitiesAndIgnoresThePartitions(t *testing.T) {
	edges, truth := planted(t, generate.LFROptions{Nodes: 1500, Degree: 12, MaxDegree: 40, MinSize: 15, MaxSize: 60, Mu: 0.25, Overlapping: 60, Memberships: 2})
	truth = append(truth, graph.NoCommunity)
	for _, sum := range []bool{false, true} {
		in := Input{Nodes: len(truth), Sum: sum}
		edges := untidy(in, edges)
		g := build(t, in, edges)
		local, err := algo.Detect(t.Context(), g, algo.Options{})
		if err != nil {
			t.Fatal(err)
		}
		opt := Options{MaxLocalEdges: 2000}
		got := detectOn(t, 1, in, edges, opt)
		wantLocalRules(t, g, got)
		if got.Contractions == 0 || !slices.Contains(got.Bridge, true) {
			t.Errorf("%d contractions; the test needs some, and some bridges", got.Contractions)
		}
		if ours, theirs := measure.NMI(got.Community, truth), measure.NMI(local.Community, truth); ours < theirs-0.02 {
			t.Errorf("sum=%v: NMI is %.3f, and %.3f in a local run", sum, ours, theirs)
		}
		if other := detectOn(t, 5, in, edges, opt); !reflect.DeepEqual(other.Tags, got.Tags) || other.modularity != got.modularity {
			t.Errorf("sum=%v: five partitions gave another result than one", sum)
		}

		whole := detectOn(t, 3, in, edges, Options{MaxLocalEdges: g.Size()})
		if whole.Contractions != 0 || measure.NMI(whole.Community, local.Community) < 1-1e-9 {
			t.Errorf("sum=%v: a graph that fits the driver did not get the local result", sum)
		}
	}
}

func TestTheDriverTakesNoMoreEdgesThanAllowed(t *testing.T) {
	edges, truth := planted(t, generate.LFROptions{Nodes: 2000, Degree: 10, MaxDegree: 30, MinSize: 10, MaxSize: 40, Mu: 0.3})
	in := Input{Nodes: len(truth)}
	for _, limit := range []int{1, 300, 3000} {
		got := detectOn(t, 2, in, edges, Options{MaxLocalEdges: limit})
		wantLocalRules(t, build(t, in, edges), got)
		if got.collected > 2*limit { // an edge is listed at one end or at both
			t.Errorf("the driver took %d arcs, with a limit of %d edges", got.collected, limit)
		}
		if warned := strings.Contains(strings.Join(got.Found.Warnings, " "), "would not shrink"); warned != (limit < 3000) {
			t.Errorf("limit %d: the warnings are %q", limit, got.Found.Warnings)
		}
	}
}

func TestOddShapes(t *testing.T) {
	var star, clique, pairs, path []edge
	for v := 1; v < 30; v++ {
		star, pairs, path = append(star, edge{0, v, 1}), append(pairs, edge{v, v ^ 1, 1}), append(path, edge{v - 1, v, 1})
		for w := range v {
			clique = append(clique, edge{v, w, 1})
		}
	}
	var hub []edge // which is a bridge between all the cliques
	for v := range 200 {
		hub = append(hub, edge{v, 200, 1})
		for w := v - v%5; w < v; w++ {
			hub = append(hub, edge{v, w, 1})
		}
	}
	withHub := detectOn(t, 2, Input{Nodes: 201}, hub, Options{MaxLocalEdges: 400})
	if wantLocalRules(t, build(t, Input{Nodes: 201}, hub), withHub); !withHub.Bridge[200] {
		t.Error("the hub is no bridge")
	}
	for name, c := range map[string]struct {
		edges       []edge
		communities int // or 0 for any number
	}{"only loops": {[]edge{{0, 0, 1}}, 30}, "star": {star, 1}, "clique": {clique, 1}, "pairs": {pairs, 15}, "path": {path, 0}} {
		t.Run(name, func(t *testing.T) {
			in := Input{Nodes: 30}
			got := detectOn(t, 2, in, c.edges, Options{MaxLocalEdges: 10})
			wantLocalRules(t, build(t, in, c.edges), got)
			if c.communities > 0 && len(got.Communities) != c.communities {
				t.Errorf("%d communities, want %d", len(got.Communities), c.communities)
			}
		})
	}
}

func TestAWorkerRefusesAnotherVersionsStep(t *testing.T) {
	if err := Serve("e30", strings.NewReader(""), new(bytes.Buffer)); err == nil || !strings.Contains(err.Error(), "version") {
		t.Errorf("got %v", err)
	}
}
