package pull

import (
	"fmt"
	"slices"
	"testing"
)

func TestNodeTablePrefersTheFirstLabelWithAKey(t *testing.T) {
	a := &nodeKind{labels: []string{"A"}, key: []string{"id"}, prefix: "A:"}
	b := &nodeKind{labels: []string{"B"}, key: []string{"id"}, prefix: "B:"}
	for _, far := range []int64{blockSize, 1 << 40} { // a dense table and a sparse one
		table := newNodeTable([]*nodeGroup{
			{kind: b, ids: []int64{far}, keys: newValueList([]any{"far"})},
			{kind: b, ids: []int64{5, 3}, keys: newValueList([]any{"five", "three"})},
			{kind: a, ids: []int64{5}},
			{kind: a, ids: []int64{3}, keys: newValueList([]any{3.0})},
		})
		var names []string
		for _, node := range table.rows {
			name, _ := node.name()
			names = append(names, name.String())
		}
		rows := []int32{table.find(3), table.find(5), table.find(far), table.find(4), table.find(-1), table.find(far + 1)}
		if got := fmt.Sprint(names, rows); got != "[A:3 B:five B:far] [0 1 2 -1 -1 -1]" {
			t.Errorf("got %s", got)
		}
	}
}

func pullerOf(ids ...int64) *puller {
	var groups []*nodeGroup
	for _, id := range ids {
		groups = append(groups, &nodeGroup{kind: &nodeKind{}, ids: []int64{id}})
	}
	return &puller{reading: reading{nodes: newNodeTable(groups)}, opt: Options{MaxEdges: 1 << 62}}
}

func TestPackedEdgesOfLargeIDs(t *testing.T) {
	const base, far = 5 * span, 1 << 40
	p := pullerOf(0, 1, 2, base-1, base, base+7, far)
	var batches [][]int64
	for _, batch := range batchesOf(idsOf(p.nodes.rows), 2) {
		batches = append(batches, batch.IDs)
	}
	if want := [][]int64{{0, 1}, {2}, {base - 1}, {base, base + 7}, {far}}; !slices.EqualFunc(batches, want, slices.Equal) {
		t.Errorf("the batches are %v, want %v", batches, want)
	}
	// The second leads to a node that is not selected, so its weight is not read.
	row := []any{[]any{int64(far*span + 7), int64(9 * span)}, []any{"2.5", "junk"}, false}
	if err := p.keep(layout{base: base, width: span, weight: "r.weight"}.parse(row), false); err != nil {
		t.Fatal(err)
	}
	if got := fmt.Sprint(p.edges); got != "[{[[5 6]] [2.5]}]" {
		t.Errorf("kept %s", got)
	}
}

func BenchmarkKeepPacked(b *testing.B) {
	const n = 100_000
	ids, packed := make([]int64, n), make([]any, n)
	for i := range int64(n) {
		ids[i], packed[i] = i, i*7919%n*span+i/10
	}
	p := pullerOf(ids...)
	b.ReportAllocs()
	for b.Loop() {
		p.edges = nil
		if err := p.keep(layout{width: span}.parse([]any{packed}), false); err != nil {
			b.Fatal(err)
		}
	}
}
