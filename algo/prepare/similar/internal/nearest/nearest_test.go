package nearest

import (
	"cmp"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/commtag/commtag/algo/prepare/similar/internal/points"
)

// scatter returns n unit vectors round so many centres.
func scatter(n, centers int, noise float64) (points.Nodes, *points.Set) {
	nodes, set := points.Nodes{Threads: 3}, points.New(n, 16)
	random, x := rand.New(rand.NewPCG(1, 1)), make([]float64, set.Width)
	for v := range n {
		center := rand.New(rand.NewPCG(2, uint64(v%centers)))
		for i := range x {
			x[i] = center.NormFloat64() + noise*random.NormFloat64()
		}
		set.Put(v, x)
		nodes.Hashes = append(nodes.Hashes, points.Mix(uint64(v)))
	}
	return nodes, set
}

func slowly(set *points.Set, v int) (all []Neighbor) {
	for w := range set.Has {
		if w != v {
			all = append(all, Neighbor{int32(w), int32(points.Dot(set.Row(v), set.Row(w))) + points.Unit*points.Unit/int32(len(set.Has)-1)})
		}
	}
	slices.SortFunc(all, func(a, b Neighbor) int { return cmp.Compare(b.Cosine, a.Cosine) })
	return all[:K]
}

func TestASmallSearchIsExact(t *testing.T) {
	nodes, set := scatter(1500, 5, 1)
	lists := Find(t.Context(), nodes, set, nil)
	for v := 0; v < len(lists); v += 29 {
		if want := slowly(set, v); !slices.Equal(lists[v][:], want) {
			t.Fatalf("node %d: got %v, want %v", v, lists[v], want)
		}
	}
}

func TestTreesFindNeighborsOfTheSameCluster(t *testing.T) {
	const centers = 300
	nodes, set := scatter(40_000, centers, 0.3)
	lists, right := Find(t.Context(), nodes, set, nil), 0
	for v, list := range lists {
		seen := map[int32]bool{int32(v): true}
		for _, near := range list[:list.Len()] {
			if seen[near.Node] {
				t.Fatalf("node %d has itself or a repeat in %v", v, list)
			}
			seen[near.Node] = true
			if int(near.Node)%centers == v%centers {
				right++
			}
		}
	}
	if share := float64(right) / float64(K*len(lists)); share < 0.95 {
		t.Errorf("only %.3f of the neighbours are of the node's cluster", share)
	}
	nodes.Threads = 1
	if !slices.Equal(lists, Find(t.Context(), nodes, set, nil)) {
		t.Error("one thread finds other neighbours")
	}
}

func TestEqualVectorsMakeNoHub(t *testing.T) {
	nodes, set := scatter(14_000, 1, 0)
	chosen := make([]int, len(set.Has))
	for _, list := range Find(t.Context(), nodes, set, nil) {
		for _, near := range list {
			chosen[near.Node]++
		}
	}
	if most := slices.Max(chosen); most > 4*K {
		t.Errorf("one node is chosen by %d", most)
	}
}
