package main

import (
	"bytes"
	"fmt"
	"math/rand/v2"
	"os"
	"path/filepath"
	"strconv"
	"testing"
)

type testEdge struct {
	v, w   int
	weight float64
}

// A testGraph writes itself without the formats package, so that a fault which
// a reader shares with its writer cannot hide.
type testGraph struct {
	n     int
	edges []testEdge
	name  func(v int) string
}

// noisyGroups has groups of neighbouring numbers, a third of the edges between
// them, and some parallel edges and self-loops. Every node has an edge.
func noisyGroups(rng *rand.Rand, n int, weighted bool, name func(int) string) testGraph {
	g := testGraph{n: n, name: name}
	for v := range n {
		for i := range 3 {
			e := testEdge{v: v, w: min(n-1, v/20*20+rng.IntN(20))}
			if i == 0 {
				e.w = rng.IntN(n)
			}
			if weighted {
				e.weight = 0.1 + rng.Float64()
			}
			g.edges = append(g.edges, e)
		}
	}
	return g
}

// A testFormat has a Printf format for each part of a file. A node's takes its
// number and name; an edge's the numbers and names of its ends, and its weight.
type testFormat struct {
	extension, head, node, middle, edge, weight, tail string
}

var testFormats = []testFormat{
	{extension: ".txt", edge: "%[3]s %[4]s%[5]s\n", weight: " %v"},
	{extension: ".csv", head: "source,target,weight\n", edge: "%[3]s,%[4]s,%[5]s\n", weight: "%v"},
	{
		extension: ".gml", head: "graph [\n", node: "node [ id %d label %q ]\n",
		edge: "edge [ source %[1]d target %[2]d%[5]s ]\n", weight: " weight %v", tail: "]\n",
	},
	{extension: ".net", node: "%d %q\n", middle: "*Edges\n", edge: "%[1]d %[2]d%[5]s\n", weight: " %v"},
	{
		extension: ".graphml",
		head:      `<graphml><key id="w" for="edge" attr.name="weight" attr.type="double"/><graph edgedefault="undirected">`,
		node:      "<node id=%[2]q/>\n", edge: "<edge source=%[3]q target=%[4]q>%[5]s</edge>\n",
		weight: `<data key="w">%v</data>`, tail: "</graph></graphml>\n",
	},
	{
		extension: ".json", head: `{"multigraph": true, "nodes": [`, node: "{\"id\": %[2]q},", middle: `], "edges": [`,
		edge: `{"source": %[3]q, "target": %[4]q%[5]s},`, weight: `, "weight": %v`, tail: "]}",
	},
}

// shuffled spells g with its nodes, its edges and their ends in a random order.
func (g testGraph) shuffled(rng *rand.Rand, f testFormat) []byte {
	out := bytes.NewBufferString(f.head)
	if f.extension == ".net" {
		fmt.Fprintf(out, "*Vertices %d\n", g.n)
	}
	number := make([]int, g.n)
	for i, v := range rng.Perm(g.n) {
		if number[v] = i + 1; f.node != "" {
			fmt.Fprintf(out, f.node, number[v], g.name(v))
		}
	}
	out.WriteString(f.middle)
	for _, i := range rng.Perm(len(g.edges)) {
		e, weight := g.edges[i], ""
		if rng.IntN(2) == 0 {
			e.v, e.w = e.w, e.v
		}
		if e.weight != 0 {
			weight = fmt.Sprintf(f.weight, e.weight)
		}
		fmt.Fprintf(out, f.edge, number[e.v], number[e.w], g.name(e.v), g.name(e.w), weight)
	}
	out.WriteString(f.tail)
	return bytes.ReplaceAll(out.Bytes(), []byte(",]"), []byte("]"))
}

func TestSameGraphGivesSameTable(t *testing.T) {
	const n = 20_000 // enough for detection to use several threads
	for seed, c := range []struct {
		name     string
		weighted bool
		key      func(int) string
		threads  []int // for each format
	}{
		{"integer names", false, strconv.Itoa, []int{1, 8, 2, 4, 6, 3}},
		{"text names and weights", true, func(v int) string { return "n" + strconv.Itoa(v) }, []int{8, 7, 5, 1, 3, 2}},
	} {
		t.Run(c.name, func(t *testing.T) {
			t.Parallel()
			rng := rand.New(rand.NewPCG(uint64(seed), 1))
			g := noisyGroups(rng, n, c.weighted, c.key)
			var first []byte
			for i, format := range testFormats {
				threads := c.threads[i]
				path := filepath.Join(t.TempDir(), "graph"+format.extension)
				if err := os.WriteFile(path, g.shuffled(rng, format), 0o600); err != nil {
					t.Fatal(err)
				}
				table := commtag(t, "detect", path, "--threads", strconv.Itoa(threads), "-o", "-")
				if first == nil {
					first = table
				} else if !bytes.Equal(table, first) {
					t.Errorf("%s on %d threads gives another table than the first run", format.extension, threads)
				}
			}
			if rows := bytes.Count(first, []byte("\n")); rows != n+1 || !bytes.Contains(first, []byte(",100,")) {
				t.Errorf("the table has %d lines, want %d that name over 100 communities", rows, n+1)
			}
		})
	}
}
