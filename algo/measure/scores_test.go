package measure_test

import (
	"math"
	"math/rand/v2"
	"slices"
	"strconv"
	"testing"

	"github.com/commtag/commtag/algo/internal/algotest"
	"github.com/commtag/commtag/algo/measure"
	"github.com/commtag/commtag/graph"
	"github.com/commtag/commtag/graph/generate"
)

func scored(t *testing.T, g *graph.Graph, community []int64, opt measure.ScoreOptions) graph.Tags {
	t.Helper()
	tags, err := measure.ScoreNodes(t.Context(), g, graph.Tags{Community: community}, opt)
	if err != nil {
		t.Fatal(err)
	}
	return tags
}

// slowScores follows the manual's formula, with maps.
func slowScores(g *graph.Graph, community []int64) (bridge, inner []float64) {
	weightOf := func(v, i int) float64 {
		if g.Weighted() {
			return g.Weights(v)[i]
		}
		return 1
	}
	between, volume := map[[2]int64]float64{}, map[int64]float64{}
	for v, own := range community {
		for i, w := range g.Neighbors(v) {
			between[[2]int64{own, community[w]}] += weightOf(v, i)
			volume[own] += weightOf(v, i)
		}
	}
	bridge, inner = make([]float64, g.Order()), make([]float64, g.Order())
	for v, own := range community {
		towards, total, squares := map[int64]float64{}, 0.0, 0.0
		for i, w := range g.Neighbors(v) {
			towards[community[w]] += weightOf(v, i)
			total += weightOf(v, i)
			squares += weightOf(v, i) * weightOf(v, i)
		}
		edges := total * total / squares
		for c, weight := range towards {
			q := weight / total
			p := (between[[2]int64{own, c}] - weight + total/edges/2) / (volume[own] - total + total/edges)
			if c == own {
				inner[v] = q
			} else if q > p {
				bridge[v] += edges * (q*math.Log(q/p) + (1-q)*math.Log(max(1e-300, 1-q)/(1-p))) * min(1, weight/towards[own])
			}
		}
	}
	return bridge, inner
}

func TestScoresFollowTheFormula(t *testing.T) {
	plain, planted := algotest.PlantedGraph(t, generate.LFROptions{Nodes: 10000, Mu: 0.3, Seed: 1})
	random := rand.New(rand.NewPCG(1, 1))
	weighted := algotest.Reweighted(t, plain, func(float64) float64 { return math.Exp(2 * random.NormFloat64()) })
	// One community is large enough to be scored in parts.
	community := slices.Clone(planted.Community)
	for v, id := range community {
		if id%2 == 0 {
			community[v] = 1 << 40
		}
	}
	for _, g := range []*graph.Graph{plain, weighted} {
		tags := scored(t, g, community, measure.ScoreOptions{Threads: 3})
		bridge, inner := slowScores(g, community)
		for v := range community {
			if math.Abs(tags.BridgeScore[v]-bridge[v]) > max(0.25, bridge[v]/20)+1e-4 || math.Abs(tags.InnerShare[v]-inner[v]) > 0.05001 {
				t.Fatalf("node %d has %v and %v, want about %v and %v", v, tags.BridgeScore[v], tags.InnerShare[v], bridge[v], inner[v])
			}
		}
		if alone := scored(t, g, community, measure.ScoreOptions{Threads: 1}); !slices.Equal(alone.BridgeScore, tags.BridgeScore) {
			t.Error("the scores depend on the threads")
		}
	}
	want := scored(t, weighted, community, measure.ScoreOptions{})
	for _, scale := range []float64{0x1p980, 0x1p-980} {
		scaled := algotest.Reweighted(t, weighted, func(w float64) float64 { return w * scale })
		if got := scored(t, scaled, community, measure.ScoreOptions{}); !slices.Equal(got.BridgeScore, want.BridgeScore) {
			t.Errorf("weights times %g change the scores", scale)
		}
	}
}

// threeCliques has the nodes 0-9, 10-19 and 20-29. All of the first use four nodes of the
// second, and node 0 alone has as many ties to the third. Node 30 has no edge.
func threeCliques(t *testing.T) (*graph.Graph, []int64) {
	links := slices.Concat(algotest.Clique(0, 10), algotest.Clique(10, 10), algotest.Clique(20, 10))
	for i := range 4 {
		for v := range 10 {
			links = append(links, algotest.Link{V: v, W: 10 + i, Weight: 1})
		}
		links = append(links, algotest.Link{V: 0, W: 20 + i, Weight: 1})
	}
	community := make([]int64, 31)
	for v := range community {
		community[v] = int64(v / 10)
	}
	return algotest.Linked(t, 31, links...), community
}

func TestATieOfTheWholeCommunityDoesNotCount(t *testing.T) {
	g, community := threeCliques(t)
	tags := scored(t, g, community, measure.ScoreOptions{})
	if tags.BridgeScore[1] != 0 || tags.BridgeScore[0] < 5 || tags.InnerShare[1] != 0.7 || tags.InnerShare[29] != 1 {
		t.Errorf("got %v and %v", tags.BridgeScore, tags.InnerShare)
	}
	if tags.BridgeScore[30] != 0 || tags.InnerShare[30] != 0 {
		t.Errorf("a node without edges has %v and %v", tags.BridgeScore[30], tags.InnerShare[30])
	}

	groups := make([]string, g.Order())
	for v := range groups {
		groups[v] = strconv.FormatBool(v < 20)
	}
	if tags := scored(t, g, community, measure.ScoreOptions{Groups: groups}); tags.BridgeScore[0] != 0 || tags.InnerShare[20] != 1 {
		t.Errorf("edges between groups count: %v and %v", tags.BridgeScore, tags.InnerShare)
	}
	community[5] = graph.NoCommunity
	if tags := scored(t, g, community, measure.ScoreOptions{}); !math.IsNaN(tags.BridgeScore[5]) || !math.IsNaN(tags.InnerShare[5]) {
		t.Errorf("a node without a community has %v and %v", tags.BridgeScore[5], tags.InnerShare[5])
	}
}

func TestEarlierScoresStandWhileNearlyRight(t *testing.T) {
	g, community := threeCliques(t)
	earlier := scored(t, g, slices.Clone(community), measure.ScoreOptions{})
	earlier.InnerShare[1] = 0.6 // of exactly 9/13
	earlier.InnerShare[2] = 0.5
	earlier.InnerShare[3] = 0.69 // no value of ours
	earlier.InnerShare[4], earlier.Community[4] = 0.6, 2
	earlier.InnerShare[5], earlier.BridgeScore[5] = 0.6, 3
	earlier.InnerShare[6], earlier.BridgeScore[6] = 0.6, math.NaN()
	earlier.InnerShare[7], earlier.BridgeScore[7] = 0.6, math.Inf(1)
	got := scored(t, g, community, measure.ScoreOptions{Earlier: earlier}).InnerShare[1:8]
	if want := []float64{0.6, 0.7, 0.7, 0.7, 0.7, 0.7, 0.7}; !slices.Equal(got, want) {
		t.Errorf("got %v, want %v", got, want)
	}
}

func TestScoreNodesRefusesMisfits(t *testing.T) {
	g, community := threeCliques(t)
	for name, call := range map[string]struct {
		g      *graph.Graph
		tags   graph.Tags
		groups []string
	}{"no graph": {}, "no tags": {g: g}, "few groups": {g, graph.Tags{Community: community}, []string{"a"}}} {
		if _, err := measure.ScoreNodes(t.Context(), call.g, call.tags, measure.ScoreOptions{Groups: call.groups}); err == nil {
			t.Errorf("%s: no error", name)
		}
	}
}

func BenchmarkScoreNodes(b *testing.B) {
	g, planted := algotest.PlantedGraph(b, generate.LFROptions{Nodes: 300_000, Degree: 20, MaxDegree: 200, MinSize: 20, MaxSize: 1000, Mu: 0.3})
	for b.Loop() {
		if _, err := measure.ScoreNodes(b.Context(), g, planted, measure.ScoreOptions{Threads: 1}); err != nil {
			b.Fatal(err)
		}
	}
}
