package interop_test

import (
	"encoding/json"
	"fmt"
	"math"
	"math/rand/v2"
	"os"
	"path/filepath"
	"testing"

	"github.com/commtag/commtag/algo/measure"
	"github.com/commtag/commtag/graph"
	"github.com/commtag/commtag/graph/generate"
)

// A measureCase is a graph with two partitions and two sets of bridge nodes.
type measureCase struct {
	name string
	g    *graph.Graph

	Edges        [][2]int  `json:"edges"`
	Weights      []float64 `json:"weights"`
	Found        []int64   `json:"found"`
	Truth        []int64   `json:"truth"`
	FoundBridges []bool    `json:"found_bridges"`
	TrueBridges  []bool    `json:"true_bridges"`
}

// weighEdges gives g's edges the weights that weight returns.
func weighEdges(t *testing.T, g *graph.Graph, weight func() float64) (c measureCase) {
	t.Helper()
	var b graph.Builder
	for v := range g.Order() {
		b.Node(g.Key(v))
		for _, w := range g.Neighbors(v) {
			if int(w) > v {
				break
			}
			x := weight()
			c.Edges, c.Weights = append(c.Edges, [2]int{v, int(w)}), append(c.Weights, x)
			if err := b.AddWeightedEdge(v, int(w), x); err != nil {
				t.Fatal(err)
			}
		}
	}
	var err error
	if c.g, err = b.Build(t.Context(), graph.BuildOptions{}); err != nil {
		t.Fatal(err)
	}
	return c
}

func measureCases(t *testing.T) (cases []measureCase) {
	t.Helper()
	const n = 1500
	g, planted, err := generate.LFR(t.Context(), generate.LFROptions{Nodes: n, Degree: 8, Mu: 0.3, Overlapping: 150})
	if err != nil {
		t.Fatal(err)
	}
	random := rand.New(rand.NewPCG(3, 4))
	partitions := []struct {
		name string
		of   func(v int) int64
	}{
		{"planted", func(v int) int64 { return planted.Community[v] }},
		{"noisy", func(v int) int64 { return planted.Community[v] + int64(random.IntN(5)/4) }},
		{"coarse", func(v int) int64 { return planted.Community[v] / 30 }},
		{"random", func(int) int64 { return random.Int64N(40) }},
		{"whole", func(int) int64 { return 0 }},
		{"singletons", func(v int) int64 { return int64(v) }},
	}
	graphs := []measureCase{
		weighEdges(t, g, func() float64 { return 1 }),
		weighEdges(t, g, func() float64 { return 0.1 + random.ExpFloat64() }),
	}
	for i, found := range partitions {
		for j, truth := range partitions[:i+1] {
			c := graphs[j%2]
			c.name, c.TrueBridges = fmt.Sprintf("%s against %s", found.name, truth.name), planted.Bridge
			for v := range n {
				c.Found, c.Truth = append(c.Found, found.of(v)), append(c.Truth, truth.of(v))
				c.FoundBridges = append(c.FoundBridges, planted.Bridge[v] != (random.IntN(10) < i))
			}
			cases = append(cases, c)
		}
	}
	return cases
}

func TestMeasuresAgreeWithIgraphAndScikitLearn(t *testing.T) {
	cases := measureCases(t)
	input, err := json.Marshal(cases)
	if err != nil {
		t.Fatal(err)
	}
	path := filepath.Join(t.TempDir(), "cases.json")
	if err := os.WriteFile(path, input, 0o600); err != nil {
		t.Fatal(err)
	}
	var theirs []map[string]float64
	if err := json.Unmarshal(runPython(t, "measures.py", path), &theirs); err != nil || len(theirs) != len(cases) {
		t.Fatalf("got %d results for %d cases: %v", len(theirs), len(cases), err)
	}
	for i, c := range cases {
		nmi, bridges := measure.NMI(c.Found, c.Truth), measure.Bridges(c.FoundBridges, c.TrueBridges)
		for name, ours := range map[string]float64{
			"igraph modularity": measure.Modularity(c.g, c.Found),
			"igraph nmi":        nmi,
			"sklearn nmi":       nmi,
			"sklearn ami":       measure.AMI(c.Found, c.Truth),
			"sklearn pair f":    measure.PairF(c.Found, c.Truth),
			"sklearn precision": bridges.Precision,
			"sklearn recall":    bridges.Recall,
			"sklearn f1":        bridges.F1,
		} {
			if want, ok := theirs[i][name]; !ok || !(math.Abs(ours-want) < 1e-8) {
				t.Errorf("%s: %s is %v, ours %v", c.name, name, want, ours)
			}
		}
	}
}
