package measure_test

import (
	"math/rand/v2"
	"reflect"
	"slices"
	"strings"
	"testing"

	"github.com/commtag/commtag/algo"
	"github.com/commtag/commtag/algo/internal/algotest"
	"github.com/commtag/commtag/algo/measure"
	"github.com/commtag/commtag/graph"
	"github.com/commtag/commtag/graph/generate"
)

func TestExplainAgreesWithTheShareRule(t *testing.T) {
	plain, planted := algotest.PlantedGraph(t, generate.LFROptions{Nodes: 1000, Mu: 0.5, Seed: 1})
	random := rand.New(rand.NewPCG(1, 1))
	weighted := algotest.Reweighted(t, plain, func(float64) float64 { return random.ExpFloat64() })
	params := map[string]string{"share": "1/20"}
	for _, g := range []*graph.Graph{plain, weighted} {
		tags, err := algo.FindBridges(t.Context(), g, planted.Community, algo.BridgeOptions{Params: params})
		if err != nil {
			t.Fatal(err)
		}
		if !slices.Contains(tags.Bridge, true) || !slices.Contains(tags.Bridge, false) {
			t.Fatal("all nodes are alike")
		}
		for v := range g.Order() {
			e, err := measure.Explain(g, tags, v, measure.ExplainOptions{Params: params})
			if err != nil || e.Bridge != tags.Bridge[v] || strings.HasPrefix(e.Reason, "It is a bridge") != e.Bridge || strings.Contains(e.Reason, "differ") {
				t.Fatalf("node %d bridges to %v, but got %+v, %v", v, tags.BridgeTo[v], e, err)
			}
		}
	}
}

func TestExplain(t *testing.T) {
	g, community := threeCliques(t)
	explain := func(tags graph.Tags, v int, opt measure.ExplainOptions) measure.Explanation {
		t.Helper()
		e, err := measure.Explain(g, tags, v, opt)
		if err != nil {
			t.Fatal(err)
		}
		return e
	}
	tags := graph.Tags{Community: community}
	want := measure.Explanation{
		Towards: []measure.Tie{
			{Community: 2, Edges: 9, Weight: 9, Strength: 84, Neighbors: []int{21, 22, 23, 24, 25}},
			{Community: 0, Edges: 1, Weight: 1, Strength: 4, Neighbors: []int{0}},
		},
		Reason: "It is no bridge: it has only one neighbour in any other community, and the share rule needs two.",
	}
	if got := explain(tags, 20, measure.ExplainOptions{}); !reflect.DeepEqual(got, want) {
		t.Errorf("got %+v, want %+v", got, want)
	}
	groups := slices.Repeat([]string{"b"}, g.Order())
	copy(groups, slices.Repeat([]string{"a"}, 10))
	for _, c := range []struct {
		tags graph.Tags
		v    int
		opt  measure.ExplainOptions
		want string
	}{
		{tags, 1, measure.ExplainOptions{}, "community 1 is 44.4% of that towards its own, and the share rule needs 33.3%."},
		{tags, 1, measure.ExplainOptions{Params: map[string]string{"share": "0.5"}}, "is 44.4% of that towards its own, and the share rule needs 50%."},
		{tags, 1, measure.ExplainOptions{Groups: groups}, "none of its edges leads to another community."},
		{graph.Tags{Community: community, Bridge: make([]bool, g.Order())}, 1, measure.ExplainOptions{}, "or the graph has changed since."},
	} {
		if got := explain(c.tags, c.v, c.opt).Reason; !strings.HasSuffix(got, c.want) {
			t.Errorf("got %q, want %q at its end", got, c.want)
		}
	}
	if _, err := measure.Explain(g, tags, g.Order(), measure.ExplainOptions{}); err == nil {
		t.Error("no error for a node beyond the last")
	}
}
