package match_test

import (
	"slices"
	"testing"

	"github.com/commtag/commtag/algo/match"
	"github.com/commtag/commtag/graph"
)

func TestFlows(t *testing.T) {
	const none = graph.NoCommunity
	flow := func(from, to int64, nodes int) graph.Flow { return graph.Flow{From: from, To: to, Nodes: nodes} }
	got := match.Flows(spell("11 000 .."), spell("00 002 23"), map[int64]int{0: 1, 7: 4})
	want := []graph.Flow{
		flow(none, 2, 1), flow(none, 3, 1), flow(0, none, 1), flow(0, 0, 2), flow(0, 2, 1), flow(1, 0, 2), flow(7, none, 4),
	}
	if !slices.Equal(got, want) {
		t.Errorf("got %v, want %v", got, want)
	}
	if got := match.Flows(nil, spell("00"), nil); !slices.Equal(got, []graph.Flow{flow(none, 0, 2)}) {
		t.Errorf("a first run gives %v", got)
	}
}
