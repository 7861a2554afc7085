package measure

import (
	"testing"

	"github.com/commtag/commtag/algo/internal/engine"
	"github.com/commtag/commtag/graph"
	"github.com/commtag/commtag/graph/generate"
)

// fromMatrix reads the lower triangle, and multiplies the weights by unit.
func fromMatrix(t *testing.T, matrix [][]float64, unit float64) *graph.Graph {
	t.Helper()
	var b graph.Builder
	for v, row := range matrix {
		b.Node(graph.IntKey(int64(v)))
		for w, weight := range row[:v] {
			if err := b.AddWeightedEdge(v, w, weight*unit); err != nil {
				t.Fatal(err)
			}
		}
	}
	g, err := b.Build(t.Context(), graph.BuildOptions{})
	if err != nil {
		t.Fatal(err)
	}
	return g
}

func slowModularity(matrix [][]float64, community []int64) float64 {
	degree, total := make([]float64, len(matrix)), 0.0
	for v, row := range matrix {
		for _, weight := range row {
			degree[v] += weight
			total += weight
		}
	}
	q := 0.0
	for v, row := range matrix {
		for w, weight := range row {
			if total > 0 && (v == w || community[v] == community[w] && community[v] != none) {
				q += (weight - degree[v]*degree[w]/total) / total
			}
		}
	}
	return q
}

func TestModularityMatchesItsDefinition(t *testing.T) {
	random := newRand()
	for round := range 200 {
		n := round / 4
		matrix := make([][]float64, n)
		for v := range matrix {
			matrix[v] = make([]float64, n)
			for w := range v {
				weight := float64(engine.Bit(random.IntN(4) == 0))
				if round%2 == 1 {
					weight *= 1 + random.Float64()
				}
				matrix[v][w], matrix[w][v] = weight, weight
			}
		}
		community := randomPartition(random, n, 8)
		for range n / 10 {
			community[random.IntN(n)] = none
		}
		for _, unit := range []float64{1, 1e-300, 8e307} {
			checkClose(t, "Modularity", Modularity(fromMatrix(t, matrix, unit), community), slowModularity(matrix, community))
		}
	}
}

func BenchmarkModularity(b *testing.B) {
	g, planted, err := generate.LFR(b.Context(), generate.LFROptions{Nodes: 1_000_000, Mu: 0.3})
	if err != nil {
		b.Fatal(err)
	}
	b.ReportAllocs()
	for b.Loop() {
		Modularity(g, planted.Community)
	}
}
