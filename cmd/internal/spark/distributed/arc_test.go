package distributed

import (
	"cmp"
	"math/rand/v2"
	"slices"
	"testing"
)

func TestSortArcsForAnyNumberOfNodes(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	for _, nodes := range []uint64{1, 5, 1 << 11, 1<<11 + 1, 1<<22 + 1, membersMark + 1} {
		arcs := make([]arc, 500)
		for i := range arcs {
			// The highest node is frequent, so that there are parallel arcs.
			end := func() uint64 { return min(random.Uint64N(2*nodes), nodes-1) }
			arcs[i] = arc{end()<<32 | end(), random.Float64()}
		}
		want := slices.SortedFunc(slices.Values(arcs), func(a, b arc) int { return cmp.Or(cmp.Compare(a.ends, b.ends), cmp.Compare(a.weight, b.weight)) })
		if got, _ := sortArcs(arcs, nil); !slices.Equal(got, want) {
			t.Errorf("%d nodes: the arcs are out of order", nodes)
		}
	}
}
