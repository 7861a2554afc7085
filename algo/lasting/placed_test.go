package lasting_test

import (
	"testing"

	"github.com/commtag/commtag/algo"
	"github.com/commtag/commtag/algo/lasting"
	"github.com/commtag/commtag/graph"
	"github.com/commtag/commtag/internal/collect/lists"
)

// These runs follow PlaceNew, so no node is new to them, and the graph shows little of its growth.

const cliqueSize = 8

// afterPlacing runs on some cliques and further edges. levelsOf gives a node's earlier levels, of which main is Community.
func afterPlacing(t *testing.T, cliques int, edges [][2]int, main int, levelsOf func(v int) []int64) *lasting.Result {
	t.Helper()
	for v := range cliques * cliqueSize {
		for w := v - v%cliqueSize; w < v; w++ {
			edges = append(edges, [2]int{v, w})
		}
	}
	var b graph.Builder
	for _, e := range edges {
		b.AddEdge(b.Node(graph.IntKey(int64(e[0]))), b.Node(graph.IntKey(int64(e[1]))))
	}
	g, err := b.Build(t.Context(), graph.BuildOptions{})
	if err != nil {
		t.Fatal(err)
	}
	var tags graph.Tags
	for i := range levelsOf(0) {
		tags.Levels = append(tags.Levels, lists.Map(lists.UpTo(g.Order()), func(v int) int64 { return levelsOf(v)[i] }))
	}
	tags.Community = tags.Levels[main]
	res, err := lasting.Run(t.Context(), lasting.Task{Graph: g, Options: algo.Options{Levels: true}, Earlier: &lasting.Earlier{Tags: tags}})
	if err != nil {
		t.Fatal(err)
	}
	return res
}

func TestACommunityKeepsItsIDWhenAFragmentJoins(t *testing.T) {
	// The pair 32 and 33 joins the first clique. Only the last clique has finer parts.
	res := afterPlacing(t, 4, [][2]int{{32, 33}, {32, 0}, {33, 1}, {32, 2}, {33, 3}}, 1, func(v int) []int64 {
		id := int64(v / cliqueSize)
		if id == 3 {
			return []int64{10 + int64(v%2), id}
		}
		return []int64{id, id}
	})
	if res.Changes.Moved != 2 || res.Tags.Community[32] != 0 {
		t.Errorf("got %+v and %v, want the pair alone to move", res.Changes, res.Tags.Community)
	}
}

func TestAttachedComponentsDoNotPileUpAtTheTop(t *testing.T) {
	// Two rings of 12 cliques have a parent each. Twelve more cliques hang on by an edge, and have none.
	const inRings, cliques = 24, 36
	edges := [][2]int{{0, 12 * cliqueSize}}
	for c := range cliques {
		other := c/12*12 + (c+1)%12
		if c >= inRings {
			other = 2 * (c - inRings)
		}
		edges = append(edges, [2]int{c*cliqueSize + 1, other*cliqueSize + 2})
	}
	const stray = cliques * cliqueSize // the small edit
	res := afterPlacing(t, cliques, append(edges, [2]int{stray, 3}), 0, func(v int) []int64 {
		id := int64(v / cliqueSize)
		if id < inRings {
			return []int64{id, 100 + id/12}
		}
		return []int64{id, id}
	})
	top := lists.SortedSet(res.Tags.Levels[len(res.Tags.Levels)-1])
	if len(top) > 6 {
		t.Errorf("the top level has %d communities", len(top))
	}
}
