package graph6_test

import (
	"io"
	"math/rand/v2"
	"strconv"
	"strings"
	"testing"

	"github.com/commtag/commtag/formats"
	"github.com/commtag/commtag/formats/internal/codec/graph6"
	"github.com/commtag/commtag/formats/internal/formattest"
	"github.com/commtag/commtag/graph"
)

var (
	dense  = formattest.Format{Name: "graph6", File: "graph.g6"}
	sparse = formattest.Format{Name: "sparse6", File: "graph.s6"}
)

func TestRead(t *testing.T) { sparse.Run(t, cases) }
func FuzzRead(f *testing.F) { sparse.Fuzz(f, cases) }

// The first two are the examples in nauty's description of the formats.
var cases = []formattest.Case{
	{Name: "graph6", Text: "DQc\n", Want: "graph|0|1|2|3|4|0-2|1-3|0-4|3-4"},
	{Name: "sparse6", Text: ":Fa@x^\n", Want: "graph|0|1|2|3|4|5|6|0-1|0-2|1-2|5-6"},
	{Name: "header", Text: ">>graph6<<A_", Want: "graph|0|1|0-1"},
	{Name: "no nodes", Text: "?", Want: "graph"},
	{Name: "several graphs", Text: "\nA_\nA?\n", Want: "graph|0|1|0-1", Warning: "several graphs"},

	{Name: "stray character", Text: "\n:Fa 1", Error: `:2: character 4 of the graph is " "`},
	{Name: "short", Text: "DQ", Error: ":1: the edges of 5 nodes do not take 1 characters"},
	{Name: "long", Text: "DQcc", Error: ":1: the edges of 5 nodes"},
	{Name: "cut number", Text: "~?", Error: ":1: the line ends inside the number of nodes"},
	{Name: "edge beyond the nodes", Text: ":D~??", Error: ":1: an edge leads to node 7, but there are only 5"},
	{Name: "only a header", Text: ">>sparse6<<\n", Error: ":1: there is no graph"},
	{Name: "digraph6", Text: "&DI?AO?", Options: formats.ReadOptions{Format: "graph6"}, Error: ":1: this is digraph6"},
	{Name: "too many nodes", Text: ":~~~~~~~~", Error: ":1: there are more nodes than the limit"},
	{Name: "nodes that are only counted", Text: ":~~?C????", Error: ":1: the file claims 67108864 nodes"},
	{Name: "too many edges", Text: "DQc", Options: formats.ReadOptions{MaxEdges: 3}, Error: ":1: there are more edges"},
}

func numbered(n int) *graph.Document {
	d := &graph.Document{}
	for v := range n {
		d.Nodes = append(d.Nodes, graph.Node{Name: strconv.Itoa(v)})
	}
	return d
}

// Small powers of two need special padding, and 63 nodes a longer number.
func TestRoundTrip(t *testing.T) {
	r := rand.New(rand.NewPCG(1, 1))
	for _, n := range []int{1, 2, 3, 4, 8, 9, 16, 32, 62, 63, 64, 300} {
		for range 30 {
			d := numbered(n)
			for range r.IntN(6) {
				d.Edges = append(d.Edges, graph.Edge{Source: r.IntN(n), Target: max(0, n-1-r.IntN(3))})
			}
			if lost := sparse.RoundTrip(t, d); lost != "" {
				t.Fatal(lost)
			}
			dense.RoundTrip(t, d)
		}
	}
	sparse.RoundTrip(t, numbered(63<<12))
}

func TestWrite(t *testing.T) {
	d := numbered(5)
	d.Edges = []graph.Edge{{Source: 4, Target: 3}, {Target: 2}, {Target: 4}, {Source: 1, Target: 3}}
	if text, lost := dense.Text(t, d); text != ">>graph6<<DQc\n" || lost != "" {
		t.Errorf("got %q, %s", text, lost)
	}
	d.Directed, d.Nodes[0].Name = true, "a"
	d.Edges = append(d.Edges, graph.Edge{Source: 2}, graph.Edge{Attrs: graph.Attrs{{Name: "weight", Value: 2.0}}})
	text, lost := dense.Text(t, d)
	for _, want := range []string{"direction", "node names", "weight", "self-loops", "parallel edges"} {
		if text != ">>graph6<<DQc\n" || !strings.Contains(lost, want) {
			t.Errorf("got %q, and no word of %s in: %s", text, want, lost)
		}
	}
	_, err := formats.WriteDocument(t.Context(), io.Discard, numbered(30_000), formats.WriteOptions{Format: "graph6"})
	if err == nil || !strings.Contains(err.Error(), "use sparse6") {
		t.Errorf("got %v", err)
	}
}

func TestLimits(t *testing.T) { sparse.Refuses(t, ":F", "a", "64 MiB") }

func TestSniff(t *testing.T) {
	either := func(head []byte) bool { return graph6.SniffDense(head) || graph6.SniffSparse(head) }
	formattest.Sniff(t, either, map[string]bool{
		"DQc\n": true, "A_\nBw": true, ":Fa@x^\n": true, "~?~~" + strings.Repeat("?", 5000): true,
		"": false, "Al\nBob\n": false, "From|To\n": false, "A_ B_\n": false, ":START_ID|:END_ID\n": false,
	})
}
