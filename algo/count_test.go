package algo_test

import (
	"fmt"
	"math/rand/v2"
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

func TestEveryPossibleCountIsReachedAndKept(t *testing.T) {
	algorithms := algo.Algorithms()
	forSteeredGraphs(t, func(t *testing.T, g *graph.Graph, random *rand.Rand) {
		_, components := g.Components()
		arbitrary := make([]int64, g.Order())
		for v := range arbitrary {
			arbitrary[v] = []int64{0, 1, 1, graph.NoCommunity}[random.IntN(4)]
		}
		for _, count := range []int{components, components + random.IntN(g.Order()-components+1), g.Order()} {
			for _, opt := range []algo.Options{{Levels: true}, {Start: arbitrary}, {Algorithm: algorithms[random.IntN(len(algorithms))].Name}} {
				opt.CommunityCount, opt.Threads = count, 1
				res := algotest.RunWith(t, g, opt)
				if res.Communities != count {
					t.Fatalf("%+v: got %d communities", opt, res.Communities)
				}
				algotest.WantConnected(t, g, res)
				if opt.Levels {
					wantLevels(t, g, res.Tags)
				}
				opt.Start, opt.StartLevels = res.Community, res.Levels
				algotest.WantPartition(t, algotest.RunWith(t, g, opt), res.Community)
			}
		}
	})
}

func TestTheCountHoldsWithOtherSteeringOrSaysWhyNot(t *testing.T) {
	forSteeredGraphs(t, func(t *testing.T, g *graph.Graph, random *rand.Rand) {
		for range 3 {
			opt := randomSteering(g.Order(), random)
			opt.CommunityCount = 1 + random.IntN(g.Order()+1)
			res, err := algo.Detect(t.Context(), g, opt)
			if err != nil {
				if !strings.Contains(err.Error(), "CommunityCount is") {
					t.Fatal(err)
				}
				continue
			}
			wantSteered(t, g, opt, res)
			missed := res.Communities != opt.CommunityCount
			if missed != strings.Contains(fmt.Sprint(res.Warnings), "the nearest count") || missed && opt.MinSize+opt.MaxSize == 0 {
				t.Fatalf("%+v: got %d communities and the warnings %q", opt, res.Communities, res.Warnings)
			}
			opt.Start = res.Community
			algotest.WantPartition(t, algotest.RunWith(t, g, opt), res.Community)
		}
	})
}

func TestACountOfTwoGivesTheKarateClubsCamps(t *testing.T) {
	for _, info := range algo.Algorithms() {
		// No two communities have more than 0.3718. The factions have 0.3715.
		res := algotest.RunWith(t, algotest.KarateClub(t), algo.Options{Algorithm: info.Name, CommunityCount: 2})
		if res.Communities != 2 || res.Modularity < 0.35 {
			t.Errorf("%s: modularity %.4f with %v", info.Name, res.Modularity, res.Community)
		}
	}
}

func TestTheTrueCountGivesThePlantedCommunities(t *testing.T) {
	g, truth := algotest.PlantedGraph(t, generate.LFROptions{Nodes: 3000, Degree: 12, MinSize: 15, MaxSize: 60, Mu: 0.25})
	for _, opt := range []algo.Options{{Algorithm: "components"}, {Algorithm: "lpam"}, {Params: algotest.Named("resolution", 200)}} {
		opt.CommunityCount = int(slices.Max(truth.Community)) + 1
		if ami := measure.AMI(algotest.RunWith(t, g, opt).Community, truth.Community); ami < 0.98 {
			t.Errorf("%+v: AMI %.3f", opt, ami)
		}
	}
}

func TestUnderACountASmallEditMovesFewNodes(t *testing.T) {
	g, _ := algotest.PlantedGraph(t, generate.LFROptions{Nodes: 4000, Degree: 18, MinSize: 40, MaxSize: 150, Mu: 0.3})
	random := rand.New(rand.NewPCG(1, 1))
	links := algotest.LinksOf(g, func(int, int) bool { return random.IntN(200) > 0 })
	edited := algotest.Linked(t, g.Order()+1, append(links, algotest.Link{V: 7, W: g.Order()})...)
	for _, count := range []int{3, 20, 200} {
		opt := algo.Options{CommunityCount: count, Threads: 1}
		first := algotest.RunWith(t, g, opt)
		opt.Threads = 3
		algotest.WantPartition(t, algotest.RunWith(t, g, opt), first.Community)
		opt.Start = append(first.Community, graph.NoCommunity)
		next := algotest.RunWith(t, edited, opt)
		m, err := match.IDs(next.Tags, opt.Start, 0)
		if err != nil || next.Communities != count || m.Changes.Moved > g.Order()/100 {
			t.Errorf("%d: %d communities, %+v, %v", count, next.Communities, m.Changes, err)
		}
	}
}

func TestTheCountIsThatOfAllGroups(t *testing.T) {
	g := algotest.Linked(t, 6, algotest.Clique(0, 6)...)
	opt := algo.Options{CommunityCount: 2, Groups: []string{"a", "b", "a", "b", "a", "b"}}
	res := algotest.RunWith(t, g, opt)
	algotest.WantPartition(t, res, opt.Groups)
	if res.IgnoredEdges != 9 {
		t.Errorf("%d edges were ignored, want 9", res.IgnoredEdges)
	}
}

func TestAnImpossibleCountSaysWhatIsPossible(t *testing.T) {
	g := algotest.Linked(t, 7, algotest.Clique(0, 6)...)
	fixed, groups := []string{"x", "x", "x", "y", "", "", ""}, []string{"a", "b", "a", "b", "a", "b", "b"}
	for want, opt := range map[string]algo.Options{
		"--community-count is -1":                                                         {CommunityCount: -1},
		"2 components (isolated nodes: 1); use a count from 2 to 7":                       {CommunityCount: 1},
		"7 nodes; use a count from 2 to 7":                                                {CommunityCount: 8},
		"--max-size is 2, which needs more communities; use a count from 4 to 7":          {CommunityCount: 3, MaxSize: 2},
		"--min-size is 3, which leaves too few nodes for that; use a count from 2 to 3":   {CommunityCount: 4, MinSize: 3},
		"--fixed has 2 values, and leaves 3 nodes free; use a count from 3 to 5":          {CommunityCount: 6, Fixed: fixed},
		"--group-by: --community-count is 2, but no community spans two of the graph's 3": {CommunityCount: 2, Groups: groups},
	} {
		if _, err := algo.Detect(t.Context(), g, opt); err == nil || !strings.Contains(remedy.Flags.Error(err), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}
