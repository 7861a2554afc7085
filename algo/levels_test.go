package algo_test

import (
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
)

// wantConnectedLevels checks the number of levels, that they nest and differ, that
// all are connected, and that an id stands for one set of nodes.
func wantConnectedLevels(t *testing.T, g *graph.Graph, tags graph.Tags) {
	t.Helper()
	if err := tags.Check(g.Order()); err != nil || len(tags.Levels) < 1 || len(tags.Levels) > 6 {
		t.Fatalf("%d levels; error %v", len(tags.Levels), err)
	}
	holders, last := map[int64][]int{}, g.Order()+1
	for i, level := range tags.Levels {
		members := map[int64][]int{}
		for v, id := range level {
			if members[id] = append(members[id], v); i+1 < len(tags.Levels) && tags.Levels[i+1][v] != tags.Levels[i+1][members[id][0]] {
				t.Fatalf("community %d of level %d has two parents", id, i)
			}
		}
		for id, nodes := range members {
			if earlier, ok := holders[id]; ok && !slices.Equal(earlier, nodes) {
				t.Fatalf("id %d stands for %v and for %v", id, earlier, nodes)
			}
			holders[id] = nodes
		}
		inside := algotest.LinksOf(g, func(v, w int) bool { return level[v] == level[w] })
		if _, pieces := algotest.Linked(t, g.Order(), inside...).Components(); pieces != len(members) || len(members) >= last {
			t.Fatalf("level %d has %d communities in %d pieces, after %d", i, len(members), pieces, last)
		}
		last = len(members)
	}
	sets := map[string]bool{}
	for _, nodes := range holders {
		sets[fmt.Sprint(nodes)] = true
	}
	if len(sets) != len(holders) {
		t.Fatalf("%d ids for %d communities", len(holders), len(sets))
	}
}

func wantSameLevels(t *testing.T, got, want graph.Tags) {
	t.Helper()
	if !reflect.DeepEqual(got.Levels, want.Levels) || !slices.Equal(got.Community, want.Community) {
		t.Fatalf("levels\n%v at %d, want\n%v at %d", got.Levels, got.Level(), want.Levels, want.Level())
	}
}

func startingFrom(opt algo.Options, earlier graph.Tags) algo.Options {
	opt.Start, opt.StartLevels = earlier.Community, earlier.Levels
	return opt
}

func withoutSomeEdges(t *testing.T, g *graph.Graph, share float64, random *rand.Rand) *graph.Graph {
	return algotest.Linked(t, g.Order(), algotest.LinksOf(g, func(int, int) bool { return random.Float64() >= share })...)
}

func TestLevelsHoldOnFreshAndWarmRuns(t *testing.T) {
	algotest.WithoutLeiden(t)
	check := func(t *testing.T, g *graph.Graph) {
		random := rand.New(rand.NewPCG(uint64(g.Size()), 1))
		opt := []algo.Options{{}, {}, {MinSize: 4}, {MaxSize: 7}, {Params: algotest.Named("resolution", 2)}}[random.IntN(5)]
		run := func(g *graph.Graph, opt algo.Options) graph.Tags {
			t.Helper()
			flat := algotest.RunWith(t, g, opt).Tags
			opt.Levels = true
			tags := algotest.RunWith(t, g, opt).Tags
			wantConnectedLevels(t, g, tags)
			if flat.Levels = tags.Levels; !reflect.DeepEqual(tags, flat) {
				t.Fatalf("with levels %v, without %v", tags, flat)
			}
			wantSameLevels(t, algotest.RunWith(t, g, startingFrom(opt, tags)).Tags, tags)
			return tags
		}
		earlier := run(g, opt)
		for v := range earlier.Community {
			if random.IntN(8) == 0 {
				earlier.Community[v] = graph.NoCommunity
				for _, level := range earlier.Levels {
					level[v] = graph.NoCommunity
				}
			}
		}
		run(withoutSomeEdges(t, g, 0.1, random), startingFrom(opt, earlier))
	}
	algotest.ForSmallGraphs(t, check)
	for name, g := range map[string]*graph.Graph{
		"empty": {}, "one node": algotest.Linked(t, 1), "clique": algotest.Linked(t, 9, algotest.Clique(0, 9)...),
		"star": algotest.CompleteBipartite(t, 1, 20), "mostly isolated": algotest.Linked(t, 900, algotest.LinksOf(algotest.LocalGraph(t, 300), func(int, int) bool { return true })...),
	} {
		t.Run(name, func(t *testing.T) { check(t, g) })
	}
}

func TestACliqueAndAStarHaveOneLevel(t *testing.T) {
	for _, g := range []*graph.Graph{algotest.Linked(t, 9, algotest.Clique(0, 9)...), algotest.CompleteBipartite(t, 1, 20)} {
		if levels := algotest.RunWith(t, g, algo.Options{Levels: true}).Levels; len(levels) != 1 {
			t.Errorf("levels %v", levels)
		}
	}
}

func TestALevelHoldsTheKarateFactions(t *testing.T) {
	algotest.WithLittleLeiden(t)
	levels := algotest.RunWith(t, algotest.KarateClub(t), algo.Options{Levels: true}).Levels
	algotest.WantPartition(t, &algo.Result{Tags: graph.Tags{Community: levels[len(levels)-1]}}, algotest.KarateFactions())
}

func TestLevelsFindAPlantedHierarchy(t *testing.T) {
	algotest.WithoutLeiden(t)
	const n = 1024
	sizes, density, random := []int{16, 64, 256, n}, []float64{0.8, 0.08, 0.006, 0.0003}, rand.New(rand.NewPCG(1, 1))
	var links []algotest.Link
	for v := range n {
		for w := range v {
			if random.Float64() < density[slices.IndexFunc(sizes, func(size int) bool { return v/size == w/size })] {
				links = append(links, algotest.Link{V: v, W: w})
			}
		}
	}
	blocks := func(size, shift int) []int64 {
		ids := make([]int64, n)
		for v := range ids {
			ids[v] = int64(n*size + (v+shift)%n/size)
		}
		return ids
	}
	g, teams := algotest.Linked(t, n, links...), blocks(16, 0)
	for name, earlier := range map[string]graph.Tags{
		"fresh":                    {},
		"from too few levels":      {Community: teams, Levels: [][]int64{teams}},
		"from wrong coarse levels": {Community: teams, Levels: [][]int64{teams, blocks(64, 0), blocks(256, 128), blocks(512, 128)}},
	} {
		for _, ids := range earlier.Levels { // Without an edit, any levels last.
			for v := 0; v < n; v += 10 {
				ids[v] = graph.NoCommunity
			}
		}
		levels := algotest.RunWith(t, g, startingFrom(algo.Options{Levels: true}, earlier)).Levels
		for _, size := range sizes[:3] {
			if !slices.ContainsFunc(levels, func(level []int64) bool { return measure.AMI(level, blocks(size, 0)) > 0.98 }) {
				t.Errorf("%s: none of %d levels holds the groups of %d", name, len(levels), size)
			}
		}
	}
}

func TestLevelsIgnoreThreadsAndTheOrderOfTheInput(t *testing.T) {
	algotest.WithoutLeiden(t)
	g, random := algotest.LocalGraph(t, 16000), rand.New(rand.NewPCG(2, 2))
	edited := withoutSomeEdges(t, g, 0.01, random)
	shuffled := func(g *graph.Graph) *graph.Graph {
		var b graph.Builder
		for _, v := range random.Perm(g.Order()) {
			from := b.Node(g.Key(v))
			for _, w := range g.Neighbors(v) {
				b.AddEdge(from, b.Node(g.Key(int(w))))
			}
		}
		again, err := b.Build(t.Context(), graph.BuildOptions{})
		if err != nil {
			t.Fatal(err)
		}
		return again
	}
	one, many := algo.Options{Levels: true, Threads: 1}, algo.Options{Levels: true, Threads: 5}
	before := algotest.RunWith(t, g, one).Tags
	wantSameLevels(t, algotest.RunWith(t, shuffled(g), many).Tags, before)
	after := algotest.RunWith(t, edited, startingFrom(one, before)).Tags
	wantSameLevels(t, algotest.RunWith(t, shuffled(edited), startingFrom(many, before)).Tags, after)

	wantConnectedLevels(t, edited, after)
	m, err := match.Hierarchy(after, before, 0)
	if err != nil || len(after.Levels) != len(before.Levels) || len(after.Levels) < 4 {
		t.Fatalf("%d levels, then %d; error %v", len(before.Levels), len(after.Levels), err)
	}
	changed := 0
	for v := range before.Community {
		for i, level := range before.Levels {
			if level[v] != m.Tags.Levels[i][v] {
				changed++
				break
			}
		}
	}
	if m.Changes.Moved > g.Order()/100 || changed > g.Order()*3/100 {
		t.Errorf("without 1%% of the edges, %d nodes changed community and %d some level", m.Changes.Moved, changed)
	}
}

func TestLevelsStayWithinGroups(t *testing.T) {
	algotest.WithoutLeiden(t)
	g := algotest.LocalGraph(t, 1500)
	opt := algo.Options{Levels: true, Groups: make([]string, g.Order())}
	for v := range opt.Groups {
		opt.Groups[v] = fmt.Sprint(v < 1000, v < 1450)
	}
	tags := algotest.RunWith(t, g, opt).Tags
	inside := algotest.LinksOf(g, func(v, w int) bool { return opt.Groups[v] == opt.Groups[w] })
	wantConnectedLevels(t, algotest.Linked(t, g.Order(), inside...), tags)
	wantSameLevels(t, algotest.RunWith(t, g, startingFrom(opt, tags)).Tags, tags)
}

func TestFindLevelsKeepsTheCallersIds(t *testing.T) {
	algotest.ForSmallGraphs(t, func(t *testing.T, g *graph.Graph) {
		community := algotest.Run(t, g, "components").Community
		for v, id := range community {
			community[v] = 7 - 3*id
		}
		tags, err := algo.FindLevels(t.Context(), g, community, algo.LevelOptions{})
		if err != nil || !slices.Equal(tags.Community, community) {
			t.Fatalf("got %v, %v; want %v", tags.Community, err, community)
		}
		wantConnectedLevels(t, g, tags)
	})
	if _, err := algo.FindLevels(t.Context(), algotest.Linked(t, 2), []int64{1}, algo.LevelOptions{}); err == nil {
		t.Error("no error for too few ids")
	}
}

func TestBadLevelOptions(t *testing.T) {
	start := make([]int64, 34)
	for want, opt := range map[string]algo.Options{
		"lpa finds no levels; leave out Levels":      {Algorithm: "lpa", Levels: true},
		"StartLevels but no Start":                   {Levels: true, StartLevels: [][]int64{start}},
		"StartLevels[1] has 0 communities for 34 no": {Levels: true, Start: start, StartLevels: [][]int64{start, nil}},
	} {
		if _, err := algo.Detect(t.Context(), algotest.KarateClub(t), opt); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}

func TestTheComponentsAreALevelOfAGraphThatFallsApart(t *testing.T) {
	const size, inComponent, components = 6, 3, 12
	var links []algotest.Link
	var want []int
	for c := range inComponent * components {
		links, want = append(links, algotest.Clique(c*size, size)...), append(want, slices.Repeat([]int{c / inComponent}, size)...)
		if c%inComponent > 0 {
			links = append(links, algotest.Link{V: c * size, W: c*size - 1})
		}
	}
	res := algotest.RunWith(t, algotest.Linked(t, len(want), links...), algo.Options{Levels: true})
	if top := res.Levels[len(res.Levels)-1]; res.Communities != inComponent*components || !slices.Equal(algotest.ByFirstNode(top), algotest.ByFirstNode(want)) {
		t.Errorf("%d communities, and the coarsest level is %v", res.Communities, top)
	}
}
