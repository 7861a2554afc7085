package graph_test

import (
	"math"
	"testing"

	"github.com/commtag/commtag/graph"
)

func TestWithCSRTakesOnlyASimpleUndirectedGraph(t *testing.T) {
	var b graph.Builder
	for _, name := range []string{"a", "b", "c"} {
		b.Node(graph.ParseKey(name))
	}
	nodes, err := b.Build(t.Context(), graph.BuildOptions{})
	if err != nil {
		t.Fatal(err)
	}
	path, neighbors := []int{0, 1, 3, 4}, []int32{1, 0, 2, 1}
	g, err := nodes.WithCSR(path, neighbors, []float64{1, 1, 1, 1})
	if err != nil || g.Size() != 2 || g.Weighted() || g.Key(2).String() != "c" {
		t.Fatalf("got %+v, %v", g, err)
	}
	for name, c := range map[string]struct {
		offsets   []int
		neighbors []int32
		weights   []float64
	}{
		"too few offsets":  {path[:3], neighbors, nil},
		"falling offsets":  {[]int{0, 5, 3, 4}, neighbors, nil},
		"an unsorted row":  {path, []int32{1, 2, 0, 1}, nil},
		"a self-loop":      {path, []int32{0, 0, 2, 1}, nil},
		"an unknown node":  {path, []int32{3, 0, 2, 1}, nil},
		"one end only":     {path, []int32{2, 0, 2, 1}, nil},
		"unequal weights":  {path, neighbors, []float64{1, 2, 1, 1}},
		"no number at all": {path, neighbors, []float64{math.NaN(), math.NaN(), 1, 1}},
	} {
		if _, err := nodes.WithCSR(c.offsets, c.neighbors, c.weights); err == nil {
			t.Errorf("%s was taken", name)
		}
	}
}
