package algo_test

import (
	"cmp"
	"fmt"
	"math/rand/v2"
	"reflect"
	"slices"
	"strings"
	"testing"

	"github.com/commtag/commtag/algo"
	"github.com/commtag/commtag/algo/internal/algotest"
	"github.com/commtag/commtag/algo/match"
	"github.com/commtag/commtag/algo/measure"
	"github.com/commtag/commtag/graph"
	"github.com/commtag/commtag/graph/generate"
	"github.com/commtag/commtag/internal/remedy"
)

// forSteeredGraphs runs check on the extreme shapes and on seeded small graphs.
func forSteeredGraphs(t *testing.T, check func(t *testing.T, g *graph.Graph, random *rand.Rand)) {
	seeded := func(t *testing.T, g *graph.Graph) {
		t.Parallel()
		check(t, g, rand.New(rand.NewPCG(uint64(g.Order()), uint64(g.Size()))))
	}
	for name, g := range map[string]*graph.Graph{
		"empty": algotest.Linked(t, 0), "one node": algotest.Linked(t, 1), "no edges": algotest.Linked(t, 9),
		"clique": algotest.Linked(t, 23, algotest.Clique(0, 23)...), "star": algotest.CompleteBipartite(t, 1, 30),
	} {
		t.Run(name, func(t *testing.T) { seeded(t, g) })
	}
	algotest.ForSmallGraphs(t, seeded)
}

// randomSteering returns options that can all hold.
func randomSteering(n int, random *rand.Rand) algo.Options {
	opt := algo.Options{Algorithm: []string{"multilevel", "multilevel", "lpa"}[random.IntN(3)], Threads: 1}
	if random.IntN(3) > 0 {
		opt.MaxSize = 1 + random.IntN(12)
	}
	if opt.MaxSize == 0 || random.IntN(2) == 0 {
		opt.Fixed = make([]string, n)
		for class := range min(n, 1+random.IntN(4)) {
			for range 1 + random.IntN(min(cmp.Or(opt.MaxSize, 5), 5)) {
				opt.Fixed[random.IntN(n)] = fmt.Sprint("class ", class)
			}
		}
	}
	opt.Levels = opt.Algorithm == "multilevel" && random.IntN(2) == 0
	if random.IntN(3) == 0 {
		opt.MinSize = min(cmp.Or(opt.MaxSize, 3), 3)
	}
	return opt
}

func wantSteered(t *testing.T, g *graph.Graph, opt algo.Options, res *algo.Result) {
	t.Helper()
	sizes := map[int64]int{}
	links := algotest.LinksOf(g, func(v, w int) bool { return res.Community[v] == res.Community[w] })
	for v, c := range res.Community {
		if sizes[c]++; opt.MaxSize > 0 && sizes[c] > opt.MaxSize {
			t.Fatalf("%+v: community %d is too large in %v", opt, c, res.Community)
		}
		for w := range v {
			if opt.Fixed == nil || opt.Fixed[v] == "" || opt.Fixed[w] == "" {
				continue
			}
			if same := opt.Fixed[v] == opt.Fixed[w]; same != (c == res.Community[w]) {
				t.Fatalf("%+v: the fixed nodes %d and %d are misplaced in %v", opt, v, w, res.Community)
			} else if same {
				links = append(links, algotest.Link{V: v, W: w})
			}
		}
	}
	if _, pieces := algotest.Linked(t, g.Order(), links...).Components(); pieces != res.Communities {
		t.Fatalf("%+v: even through their fixed nodes, %d communities fall into %d pieces", opt, res.Communities, pieces)
	}
	tooSmall := algotest.LinksOf(g, func(v, w int) bool {
		return res.Community[v] != res.Community[w] && min(sizes[res.Community[v]], sizes[res.Community[w]]) < opt.MinSize
	})
	if warned := strings.Contains(fmt.Sprint(res.Warnings), "keeps from growing"); warned != (len(tooSmall) > 0) {
		t.Fatalf("%+v: the warnings are %q for %v", opt, res.Warnings, res.Community)
	}
}

// wantLevels checks that the levels nest, differ and share one space of ids, and that the finer ones are connected.
func wantLevels(t *testing.T, g *graph.Graph, tags graph.Tags) {
	t.Helper()
	if _, err := measure.Describe(t.Context(), g, tags, measure.DescribeOptions{}); err != nil || len(tags.Levels) == 0 || len(tags.Levels) > 6 {
		t.Fatalf("%v: %v", tags.Levels, err)
	}
	for i, level := range tags.Levels {
		if i > 0 && slices.Equal(level, tags.Levels[i-1]) {
			t.Errorf("level %d repeats the one before: %v", i, level)
		}
		if i < tags.Level() {
			count := len(slices.Compact(slices.Sorted(slices.Values(level))))
			algotest.WantConnected(t, g, &algo.Result{Tags: graph.Tags{Community: level}, Communities: count})
		}
	}
}

func TestLevelsRoundAnyPartition(t *testing.T) {
	forSteeredGraphs(t, func(t *testing.T, g *graph.Graph, random *rand.Rand) {
		own := make([]int64, g.Order())
		for v := range own {
			own[v] = 100 * (random.Int64N(4) - 1)
		}
		tags, err := algo.FindLevels(t.Context(), g, own, algo.LevelOptions{})
		if err != nil || !slices.Equal(tags.Community, own) {
			t.Fatalf("got %v, %v; want %v", tags.Community, err, own)
		}
		wantLevels(t, g, tags)
	})
}

func TestSteeringHoldsOnFreshAndWarmRuns(t *testing.T) {
	forSteeredGraphs(t, func(t *testing.T, g *graph.Graph, random *rand.Rand) {
		for range 2 {
			opt := randomSteering(g.Order(), random)
			arbitrary := make([]int64, g.Order())
			for v := range arbitrary {
				arbitrary[v] = []int64{0, 1, 1, graph.NoCommunity}[random.IntN(4)]
			}
			for _, opt.Start = range [][]int64{nil, arbitrary} {
				first := algotest.RunWith(t, g, opt)
				wantSteered(t, g, opt, first)
				again := opt
				if again.Levels = false; opt.Levels {
					wantLevels(t, g, first.Tags)
					algotest.WantPartition(t, algotest.RunWith(t, g, again), first.Community)
				}
				again.Start = first.Community
				algotest.WantPartition(t, algotest.RunWith(t, g, again), first.Community)
			}
		}
	})
}

func TestEveryAlgorithmHeedsTheMaximumSize(t *testing.T) {
	g := algotest.KarateClub(t)
	for _, info := range algo.Algorithms() {
		res := algotest.RunWith(t, g, algo.Options{Algorithm: info.Name, MaxSize: 6})
		if res.Largest > 6 || res.Communities > 17 {
			t.Errorf("%s: %v", info.Name, res.Community)
		}
		for v, others := range res.BridgeTo {
			for _, c := range others {
				if !slices.ContainsFunc(g.Neighbors(v), func(w int32) bool { return res.Community[w] == c }) {
					t.Errorf("%s: node %d bridges to %d, where it has no neighbour", info.Name, v, c)
				}
			}
		}
	}
}

func TestTheMaximumSizeCutsAlongTheStructure(t *testing.T) {
	g, cliques, err := generate.Ring(t.Context(), generate.RingOptions{Cliques: 12, Size: 6})
	if err != nil {
		t.Fatal(err)
	}
	algotest.WantPartition(t, algotest.RunWith(t, g, algo.Options{Algorithm: "components", MaxSize: 11}), cliques.Community)
	algotest.WantPartition(t, algotest.RunWith(t, g, algo.Options{MaxSize: 72}), algotest.RunWith(t, g, algo.Options{}).Community)
}

func TestASmallCommunityBorrowsNodesWhereItCannotJoin(t *testing.T) {
	res := algotest.RunWith(t, algotest.Linked(t, 11, algotest.Clique(0, 11)...), algo.Options{MinSize: 3, MaxSize: 5})
	if smallest := len(slices.DeleteFunc(res.Community, func(c int64) bool { return c != 2 })); res.Communities != 3 || smallest != 3 {
		t.Errorf("got %d communities, the third with %d nodes", res.Communities, smallest)
	}
}

func TestTheRestFollowTheFixedNodes(t *testing.T) {
	g, cliques, err := generate.Ring(t.Context(), generate.RingOptions{Cliques: 6, Size: 5})
	if err != nil {
		t.Fatal(err)
	}
	fixed, want := make([]string, 30), cliques.Community
	fixed[2], fixed[17], fixed[7] = "red", "red", "blue"
	copy(want[15:20], want[:5])
	algotest.WantPartition(t, algotest.RunWith(t, g, algo.Options{Fixed: fixed}), want)

	// With everything in one community, the club's two leaders share it out much as they did.
	fixed = make([]string, 34)
	fixed[0], fixed[33] = "instructor", "president"
	res := algotest.RunWith(t, algotest.KarateClub(t), algo.Options{Fixed: fixed, Params: algotest.Named("resolution", 0.01)})
	algotest.WantPartition(t, res, algotest.KarateFactions())
}

func TestASteeredWarmStartMovesFewNodes(t *testing.T) {
	g, truth := algotest.PlantedGraph(t, generate.LFROptions{Nodes: 1500, Degree: 10, MinSize: 40, MaxSize: 150, Mu: 0.3})
	random := rand.New(rand.NewPCG(1, 1))
	edited := algotest.Linked(t, g.Order(), algotest.LinksOf(g, func(int, int) bool { return random.IntN(100) > 0 })...)
	fixed := make([]string, g.Order())
	for v := 0; v < len(fixed); v += 10 {
		fixed[v] = fmt.Sprint(truth.Community[v] % 3)
	}
	for name, opt := range map[string]algo.Options{"maximum size": {MaxSize: 50}, "fixed": {Fixed: fixed}} {
		first := algotest.RunWith(t, g, opt)
		opt.Threads = 3
		algotest.WantPartition(t, algotest.RunWith(t, g, opt), first.Community)
		opt.Start = first.Community
		m, err := match.IDs(algotest.RunWith(t, edited, opt).Tags, first.Community, 0)
		if err != nil || m.Changes.Moved > g.Order()/100 {
			t.Errorf("%s: %+v, %v", name, m.Changes, err)
		}
	}
}

// named returns the part of g that keep accepts, with other names for its nodes.
func named(t *testing.T, g *graph.Graph, names []string, keep func(v int) bool) *graph.Graph {
	d := g.Document()
	part, place := &graph.Document{}, map[int]int{}
	for v := range d.Nodes {
		if keep(v) {
			place[v], part.Nodes = len(place), append(part.Nodes, graph.Node{Name: names[v]})
		}
	}
	for _, e := range d.Edges {
		if keep(e.Source) && keep(e.Target) {
			part.Edges = append(part.Edges, graph.Edge{Source: place[e.Source], Target: place[e.Target], Attrs: e.Attrs})
		}
	}
	built, err := part.Graph(t.Context(), graph.WeightOptions{})
	if err != nil {
		t.Fatal(err)
	}
	return built
}

func TestEachGroupGetsWhatItWouldAlone(t *testing.T) {
	forSteeredGraphs(t, func(t *testing.T, g *graph.Graph, random *rand.Rand) {
		// One group has text names, so the others' numbers sort differently alone.
		names, groupOf := make([]string, g.Order()), map[graph.Key]string{}
		for v := range names {
			group := []string{"", "a", "a", "text"}[random.IntN(4)]
			if names[v] = fmt.Sprint(v); group == "text" {
				names[v] += "x"
			}
			groupOf[graph.ParseKey(names[v])] = group
		}
		opt := algo.Options{Algorithm: []string{"multilevel", "lpa"}[random.IntN(2)], MaxSize: random.IntN(2) * 6, Threads: 2}
		opt.Levels = opt.Algorithm == "multilevel"
		whole, grouped := named(t, g, names, func(int) bool { return true }), opt
		for v := range names {
			grouped.Groups = append(grouped.Groups, groupOf[whole.Key(v)])
		}
		res := algotest.RunWith(t, whole, grouped)
		if opt.Levels {
			wantLevels(t, whole, res.Tags)
		}
		communities, edges := 0, 0
		for _, group := range []string{"", "a", "text"} {
			part := named(t, g, names, func(v int) bool { return groupOf[graph.ParseKey(names[v])] == group })
			alone := algotest.RunWith(t, part, opt)
			got := make([]int64, part.Order())
			for v := range got {
				w, _ := whole.Find(part.Key(v))
				if got[v] = res.Community[w]; res.Bridge[w] != alone.Bridge[v] || len(res.BridgeTo[w]) != len(alone.BridgeTo[v]) {
					t.Errorf("node %s bridges to %v, but alone to %v", part.Key(v), res.BridgeTo[w], alone.BridgeTo[v])
				}
			}
			algotest.WantPartition(t, alone, got)
			communities, edges = communities+alone.Communities, edges+part.Size()
		}
		ids := slices.Compact(slices.Sorted(slices.Values(res.Community)))
		if res.Communities != communities || len(ids) != communities || res.IgnoredEdges != g.Size()-edges {
			t.Errorf("%d communities with the ids %v and %d ignored edges, want %d and %d", res.Communities, ids, res.IgnoredEdges, communities, g.Size()-edges)
		}
		grouped.Start, grouped.StartLevels, grouped.Threads = res.Community, res.Levels, 1
		if again := algotest.RunWith(t, whole, grouped); !reflect.DeepEqual(again.Tags, res.Tags) {
			t.Errorf("a warm start on one thread gives %v, not %v", again.Tags, res.Tags)
		}
	})
}

func TestComponents(t *testing.T) {
	links := append(algotest.Clique(1, 20), algotest.Link{V: 20, W: 21}, algotest.Link{V: 0, W: 22})
	res := algotest.Run(t, algotest.Linked(t, 24, links...), "components")
	want := slices.Concat([]int64{1}, make([]int64, 21), []int64{1, 2})
	if !slices.Equal(res.Community, want) || res.Bridges > 0 || res.Warnings != nil {
		t.Errorf("got %v with %d bridges and the warnings %q", res.Community, res.Bridges, res.Warnings)
	}
}

func TestConflictingSteeringNamesTheSettings(t *testing.T) {
	g, same := algotest.Linked(t, 3), []string{"x", "x", ""}
	for want, opt := range map[string]algo.Options{
		"--max-size is -1": {MaxSize: -1},
		"--min-size is 5, which is above the 4 of --max-size":                     {MinSize: 5, MaxSize: 4},
		"--fixed does not work with --algorithm copra":                            {Fixed: same, Algorithm: "copra"},
		"--fixed has 2 values for 3 nodes":                                        {Fixed: same[:2]},
		"--group-by has 0 values for 3 nodes":                                     {Groups: []string{}},
		"--fixed keeps 2 nodes together by the value \"x\", but --max-size is 1":  {Fixed: same, MaxSize: 1},
		"nodes \"0\" and \"1\" together by the value \"x\", but --group-by keeps": {Fixed: same, Groups: []string{"a", "b", "b"}},
	} {
		if _, err := algo.Detect(t.Context(), g, opt); err == nil || !strings.Contains(remedy.Flags.Error(err), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}

func BenchmarkManySmallGroups(b *testing.B) {
	const groups, size = 100, 10
	var links []algotest.Link
	opt := algo.Options{Groups: make([]string, groups*size)}
	for v := range opt.Groups {
		opt.Groups[v], links = fmt.Sprint(v/size), append(links, algotest.Link{V: v, W: v/size*size + (v+1)%size})
	}
	g := algotest.Linked(b, groups*size, links...)
	b.ReportAllocs()
	for b.Loop() {
		algotest.RunWith(b, g, opt)
	}
}

func TestMinSizeCountsWhatCannotGrow(t *testing.T) {
	// A clique, a pair, and three isolated nodes.
	g := algotest.Linked(t, 10, append(algotest.Clique(0, 5), algotest.Clique(5, 2)...)...)
	res := algotest.RunWith(t, g, algo.Options{MinSize: 3})
	const want = "MinSize does not hold for 4 of the 5 communities, which have no edge to another (isolated nodes: 3)"
	if !slices.Contains(res.Warnings, want) {
		t.Errorf("got %q, want %q", res.Warnings, want)
	}
}
