package report

import (
	"fmt"
	"slices"
	"testing"

	"github.com/commtag/commtag/algo/match"
	"github.com/commtag/commtag/graph"
	"github.com/commtag/commtag/internal/collect/lists"
)

func TestChangesIncludeNewAndVanishedNodes(t *testing.T) {
	in := chain(t, 7, 4, numbered)
	in.Previous = []int64{0, 0, 0, 9, 9, graph.NoCommunity, 1}
	in.Flows = match.Flows(in.Previous, in.Tags.Community, map[int64]int{5: 3})
	c := mustCensus(t, in)
	if m := c.movements(); len(m.Nodes) != 2 || m.Vanished != 3 || len(m.Flows) != 4 || m.Flows[0].To != vanishedNodes {
		t.Errorf("movements: %+v", m)
	}
	got := lists.Map(c.diagram().Ribbons, func(r ribbon) string { return r.Title })
	want := []string{
		"#5, now gone → Vanished nodes: 3 nodes",
		"#1 around node 5 → #1 around node 5: 1 node",
		"#9, now gone → #1 around node 5: 1 node",
		"#9, now gone → #0 around node 1: 1 node",
		"#0 around node 1 → #0 around node 1: 3 nodes",
		"New nodes → #1 around node 5: 1 node",
	}
	if !slices.Equal(got, want) {
		t.Errorf("got %q, want %q", got, want)
	}
}

func TestTheDiagramAccountsForEveryNode(t *testing.T) {
	in := chain(t, 1000, 10, numbered)
	for v := range int64(1000) {
		in.Previous = append(in.Previous, v/13)
	}
	in.Flows = match.Flows(in.Previous, in.Tags.Community, nil)
	d := mustCensus(t, in).diagram()
	for side, blocks := range d.Sides {
		nodes, bottom := d.LeftOut, 0.0
		for _, b := range blocks {
			if b.Top < bottom || fmt.Sprintf("%.3f", b.filled) != fmt.Sprintf("%.3f", b.Height) {
				t.Errorf("%s overlaps the one above, or its ribbons do not fill it", b.Chip.text())
			}
			nodes, bottom = nodes+b.Nodes, b.Top+b.Height
		}
		if nodes != 1000 || len(blocks) > 11 || bottom > d.Height {
			t.Errorf("side %d has %d nodes in %d blocks, down to %g of %g", side, nodes, len(blocks), bottom, d.Height)
		}
	}
}
