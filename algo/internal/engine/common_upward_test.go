package engine

import (
	"slices"
	"testing"

	"github.com/commtag/commtag/graph"
)

func TestCommonNeighborsWithAndWithoutADenseCore(t *testing.T) {
	for edges, dense := range map[int]bool{2000: false, 30_000: true} {
		const n = 400
		var b graph.Builder
		for v := range int64(n) {
			b.Node(graph.IntKey(v))
		}
		random := NewRandom(1)
		for range edges {
			b.AddEdge(random.IntN(1+random.IntN(n)), random.IntN(n))
		}
		g, err := b.Build(t.Context(), graph.BuildOptions{})
		if err != nil || hasDenseCore(g) != dense {
			t.Fatalf("%d edges: want dense to be %v; %v", edges, dense, err)
		}
		var want []int32
		for v := range n {
			for _, w := range g.Neighbors(v) {
				common := int32(0)
				for _, x := range g.Neighbors(int(w)) {
					_, found := slices.BinarySearch(g.Neighbors(v), x)
					common += int32(Bit(found))
				}
				want = append(want, common)
			}
		}
		if got := NewRun(t.Context(), g, 3).CommonNeighbors(); !slices.Equal(got, want) {
			t.Errorf("%d edges: the counts differ from those of the definition", edges)
		}
	}
}
