package formats_test

import (
	"encoding/json"
	"errors"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/commtag/commtag/formats"
	"github.com/commtag/commtag/formats/internal/formattest"
	"github.com/commtag/commtag/graph"
)

// A fault is what a file of testdata/faults must draw under --strict, and the flags
// under which it then gives the right graph.
type fault struct{ words, settled string }

var faults = map[string]fault{
	"nodexl_cleared_rows.xlsx":         {"were skipped (3 of them)", "--missing-ends drop"},
	"short_row_newline.csv":            {"(1 row, on line 5)", "--short-rows drop"},
	"hashtags.txt":                     {"(2 rows, from line 3 on)", "--comment-rows keep"},
	"bytes.txt":                        {"looks like times", "--weight 3"},
	"channel_named_source.csv":         {"could be", "--source-column member_1 --target-column member_2"},
	"invisible_edges.dot":              {"invisible edges", "--drawing-edges drop"},
	"edge_to_cluster.dot":              {`"clusterA", "clusterB"`, "--drawing-edges drop"},
	"dynamic_weight_ends_at_zero.gexf": {"changes over time", "--unweighted"},
	"total_row.csv":                    {words: `line 8 ("Total") holds the sums`},
	"value_case.csv":                   {words: `"North" and "north" look alike`},
	"twice_titled.parquet":             {words: `such as "FLO"`},
	"graphrag_output":                  {words: "relationships.parquet as the graph, with --nodes testdata/faults/graphrag_output/entities.parquet"},
	"vectors.csv":                      {words: "a table of nodes"},
	"entities_alone.parquet":           {words: "a table of nodes"},
	"sparse_node_export.csv":           {words: "a table of nodes"},
	"browser_paths.csv":                {words: "Neo4j Browser's CSV"},
	"kumu.json":                        {words: "Kumu's JSON"},
	"python_repr.cyjs":                 {words: "json.dump"},
	"cytoscape_edge_table.csv":         {words: "Cytoscape's table of edges"},
	"only-nested.parquet":              {words: "lists of lists"},
}

// warnings are those that a file must draw although --strict lets it pass.
var warnings = map[string]string{
	"first_row_typo.csv":      `(1 row, on line 2), such as "Anne"`,
	"browser_nodes_only.json": "no relationships",
	"index_filtered.csv":      "read as isolated nodes (2 rows",
}

type faultyFile struct {
	Must         string
	Flags        []string
	Nodes, Edges int
}

// read reads the graph and its companion table, and returns the warnings of both.
func (f faultyFile) read(t *testing.T, name, flags string) (*graph.Graph, []string, error) {
	const dir = "testdata/faults"
	ctx, opt := formattest.Context(t), optionsOf(t, flags)
	if slices.Contains(f.Flags, "--nodes") {
		opt.Nodes = []string{filepath.Join(dir, f.Flags[1])}
	}
	g, info, err := formats.ReadGraphFile(ctx, filepath.Join(dir, name), opt)
	if err != nil {
		return nil, nil, err
	}
	if !slices.Contains(f.Flags, "--fixed") {
		return g, info.Warnings, nil
	}
	table, err := formats.ReadTableFile(ctx, filepath.Join(dir, f.Flags[1]), g, formats.TableOptions{OneValue: true, Strict: opt.Strict})
	if err != nil {
		return nil, nil, err
	}
	return g, append(info.Warnings, table.Warnings...), nil
}

// TestFaultyFiles reads exports that were once misread or refused without need.
func TestFaultyFiles(t *testing.T) {
	var files map[string]faultyFile
	text, err := os.ReadFile("testdata/faults/expected.json")
	if err := errors.Join(err, json.Unmarshal(text, &files)); err != nil || len(files) == 0 {
		t.Fatal("no files:", err)
	}
	for name, want := range files {
		t.Run(name, func(t *testing.T) {
			g, warned, err := want.read(t, name, "--strict")
			if fault, ok := faults[name]; ok {
				message := formattest.Message(err)
				if want.Must == "read" || !strings.Contains(message, fault.words) || !strings.Contains(message, fault.settled) {
					t.Fatalf("got the error %q, want %+v", message, fault)
				}
				if want.Must == "name" {
					if _, _, err := want.read(t, name, ""); err == nil {
						t.Error("only --strict refuses it")
					}
					return
				}
				flags := ""
				if fault.settled != "" {
					flags = "--strict " + fault.settled
				}
				g, warned, err = want.read(t, name, flags)
			}
			if err != nil {
				t.Fatal(formattest.Message(err))
			}
			if g.Order() != want.Nodes || g.Size() != want.Edges || !strings.Contains(strings.Join(warned, "\n"), warnings[name]) {
				t.Errorf("got %d nodes, %d edges and the warnings %q; want %+v %s", g.Order(), g.Size(), warned, want, warnings[name])
			}
		})
	}
}

func TestGraphRAGIsReadAsAdvised(t *testing.T) {
	const dir = "testdata/faults/graphrag_output/"
	g, _, err := formats.ReadGraphFile(t.Context(), dir+"relationships.parquet", formats.ReadOptions{Nodes: []string{dir + "entities.parquet"}, Strict: true})
	if err != nil || g.Order() != 6 || g.Size() != 7 {
		t.Errorf("got %v, %v", g, err)
	}
}
