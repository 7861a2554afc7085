package graph

import (
	"slices"
	"testing"
)

func TestZeroGraphIsEmpty(t *testing.T) {
	var g Graph
	offsets, _, _ := g.CSR()
	_, found := g.Find(IntKey(0))
	if _, components := g.Components(); g.Order()+g.Size()+components != 0 || len(offsets) != 1 || found {
		t.Errorf("got %d nodes, %d edges, %d components, offsets %v", g.Order(), g.Size(), components, offsets)
	}
}

func TestComponents(t *testing.T) {
	got, n := built(t, 0, entry{"1", "4", -1}, entry{"2", "2", -1}, entry{"3", "5", -1}, entry{"5", "6", -1}).Components()
	if want := []int32{0, 1, 2, 0, 2, 2}; n != 3 || !slices.Equal(got, want) {
		t.Errorf("got %v and %d, want %v and 3", got, n, want)
	}
}

func TestVisitRoundsCostsAndStops(t *testing.T) {
	g := built(t, 0, entry{"0", "1", 0.2}, entry{"0", "2", 2.6}, entry{"0", "3", 9})
	var costs []int64
	aborted := g.Visit(0, func(w int, c int64) bool {
		costs = append(costs, c)
		return w == 2
	})
	if !aborted || !slices.Equal(costs, []int64{1, 3}) {
		t.Errorf("got %v, aborted %v", costs, aborted)
	}
	if g.Visit(1, func(int, int64) bool { return false }) {
		t.Error("a whole visit counts as aborted")
	}
}
