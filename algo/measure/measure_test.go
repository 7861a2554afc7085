package measure

import (
	"math"
	"math/rand/v2"
	"testing"

	"github.com/commtag/commtag/graph"
)

const none = graph.NoCommunity

func newRand() *rand.Rand { return rand.New(rand.NewPCG(1, 2)) }

func checkClose(t *testing.T, what string, got, want float64) {
	t.Helper()
	if !(math.Abs(got-want) <= 1e-9) {
		t.Errorf("%s = %v, want %v", what, got, want)
	}
}

// randomPartition has up to k communities of uneven sizes, whose ids are small,
// large and negative.
func randomPartition(random *rand.Rand, n, k int) []int64 {
	ids := make([]int64, n)
	for v := range ids {
		id := int64(random.IntN(1 + random.IntN(k)))
		ids[v] = id * []int64{1, -1, 1 << 40}[id%3]
	}
	return ids
}

// largePartitions have a million nodes and over 100,000 communities each.
func largePartitions() (a, b []int64) {
	const n = 1_000_000
	random := newRand()
	for id := int64(0); len(a) < n; id++ {
		size := 1 + random.IntN(8)
		if id < 900 {
			size = int(id)
		}
		for range min(size, n-len(a)) {
			a = append(a, id)
		}
	}
	for _, id := range a {
		if random.IntN(5) == 0 {
			id = a[random.IntN(n)]
		}
		b = append(b, id)
	}
	return a, b
}

func TestLengthsMustMatch(t *testing.T) {
	for name, call := range map[string]func(){
		"Modularity":     func() { Modularity(&graph.Graph{}, []int64{0}) },
		"NMI":            func() { NMI(nil, []int64{0}) },
		"OverlappingNMI": func() { OverlappingNMI(nil, [][]int64{{0}}) },
		"Bridges":        func() { Bridges(nil, []bool{true}) },
	} {
		t.Run(name, func(t *testing.T) {
			defer func() {
				if recover() == nil {
					t.Error("no panic")
				}
			}()
			call()
		})
	}
}
