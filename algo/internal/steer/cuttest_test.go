package steer

import (
	"math/rand/v2"
	"testing"

	"github.com/commtag/commtag/algo/internal/engine"
	"github.com/commtag/commtag/algo/internal/modularity"
	"github.com/commtag/commtag/graph"
	"github.com/commtag/commtag/internal/community"
)

// The quick test agrees with joining the ends of every other edge of the community.
func TestCutTestAgreesWithComponents(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	cuts := 0
	for range 200 {
		const n = 30
		var b graph.Builder
		labels := make([]int32, n)
		for v := range n {
			b.Node(graph.IntKey(int64(v)))
			labels[v] = random.Int32N(2)
		}
		for range n + random.IntN(3*n) {
			b.AddEdge(random.IntN(n), random.IntN(n))
		}
		built, err := b.Build(t.Context(), graph.BuildOptions{})
		if err != nil {
			t.Fatal(err)
		}
		g := modularity.InputNetwork(engine.NewRun(t.Context(), built, 1))
		test := newCutTest(g, labels)
		for v := range int32(n) {
			want := comesApart(g, labels, v)
			if test.holdsTogether(v) != want {
				t.Fatalf("node %d of %v: want %v", v, labels, want)
			}
			if want {
				cuts++
			}
		}
	}
	if cuts == 0 {
		t.Error("no node held its community together")
	}
}

func comesApart(g *modularity.Network, labels []int32, v int32) bool {
	inside := func(w int32) bool { return w != v && labels[w] == labels[v] }
	parts := community.NewForest(len(labels))
	for u := range int32(len(labels)) {
		for _, w := range g.Row(u) {
			if inside(u) && inside(w) {
				parts[parts.Root(u)] = parts.Root(w)
			}
		}
	}
	roots := map[int32]bool{}
	for _, w := range g.Row(v) {
		if inside(w) {
			roots[parts.Root(w)] = true
		}
	}
	return len(roots) > 1
}
