package formats_test

import (
	"bytes"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/commtag/commtag/formats"
	"github.com/commtag/commtag/formats/internal/formattest"
	"github.com/commtag/commtag/graph"
)

type expectedGraph struct {
	Directed  bool
	Nodes     []string
	Edges     [][3]any // the ends and the weight
	ErrorLine int      `json:"error_line"`
}

func (e expectedGraph) String() string {
	var edges []string
	for _, edge := range e.Edges {
		if !e.Directed && edge[0].(string) > edge[1].(string) {
			edge[0], edge[1] = edge[1], edge[0]
		}
		edges = append(edges, fmt.Sprint(edge))
	}
	slices.Sort(edges)
	return fmt.Sprintf("directed=%v %q %q", e.Directed, slices.Sorted(slices.Values(e.Nodes)), edges)
}

func expectationOf(d *graph.Document) expectedGraph {
	e := expectedGraph{Directed: d.Directed}
	for _, node := range d.Nodes {
		e.Nodes = append(e.Nodes, node.Name)
	}
	for _, edge := range d.Edges {
		weight, _ := edge.Attrs.Get("weight")
		e.Edges = append(e.Edges, [3]any{e.Nodes[edge.Source], e.Nodes[edge.Target], weight})
	}
	return e
}

// TestCases reads the files that other tools misread: by their own names and,
// unless only the name can tell the format, by misleading ones and by none.
func TestCases(t *testing.T) {
	var cases map[string]expectedGraph
	text, err := os.ReadFile("testdata/cases/expected.json")
	if err := errors.Join(err, json.Unmarshal(text, &cases)); err != nil || len(cases) == 0 {
		t.Fatal("no cases:", err)
	}
	for file, want := range cases {
		for _, name := range []string{file, "stdin", "x.gml", "x.net", "x.csv", "x.json"} {
			if name != file && formats.Ext(file) == ".adjlist" || want.ErrorLine > 0 && name != file {
				continue
			}
			t.Run(file+" as "+name, func(t *testing.T) {
				d, _, err := formats.ReadDocumentFile(t.Context(), filepath.Join("testdata/cases", file), formats.ReadOptions{Name: name})
				if e, ok := errors.AsType[*formats.Error](err); ok && e.File == name && e.Line == want.ErrorLine && e.Line > 0 {
					return
				}
				if err != nil || want.ErrorLine > 0 {
					t.Fatalf("got the error %v, want one on line %d", err, want.ErrorLine)
				}
				if got := expectationOf(d); got.String() != want.String() {
					t.Errorf("got  %v\nwant %v", got, want)
				}
			})
		}
	}
}

func TestInfo(t *testing.T) {
	const text = `graph [ directed 1 year 1999
		edge [ source 2 target 1 value 3 ] edge [ source 1 target 1 ]
		node [ id 2 label "b" club "x" ] node [ id 1 label "a" age 3 ] ]`
	var done int64
	_, info, err := formats.ReadGraph(formattest.Context(t), strings.NewReader(text),
		formats.ReadOptions{NodeAttrs: []string{"club", "absent"}, Progress: func(n, _ int64) { done = n }})
	want := `&{gml true 2 2 [year] [club age] [value] [1 0] map[club:[<nil> x]] <nil> [the edges have a numeric "value" and no "weight"; --weight value would use it] [] nodes named by label, unweighted}`
	if got := fmt.Sprint(info); err != nil || got != want || done != int64(len(text)) {
		t.Errorf("got  %s (%v, after %d bytes)\nwant %s", got, err, done, want)
	}
}

func TestUnreadablePaths(t *testing.T) {
	folder := t.TempDir()
	missing := filepath.Join(folder, "missing.csv")
	if _, _, err := formats.ReadGraphFile(t.Context(), missing, formats.ReadOptions{}); !errors.Is(err, fs.ErrNotExist) || !strings.HasPrefix(err.Error(), missing) {
		t.Errorf("a missing file gave %v", err)
	}
	if _, _, err := formats.ReadGraphFile(t.Context(), folder, formats.ReadOptions{}); err == nil || !strings.HasPrefix(err.Error(), folder) {
		t.Errorf("a folder gave %v", err)
	}
}

func TestValidateListsEveryProblem(t *testing.T) {
	err := formats.ReadOptions{Format: "metis", Encoding: "klingon", Separator: "ab", Decimal: ";", Weight: "w", Unweighted: true, MaxNodes: -1}.Validate()
	for _, want := range []string{"graphml", "--encoding", "--separator", "--decimal", "--unweighted", "--max-nodes"} {
		if !strings.Contains(formattest.Message(err), want) {
			t.Errorf("%v lacks %s", err, want)
		}
	}
}

// endless repeats a text for ever.
type endless string

func (e endless) Read(p []byte) (int, error) {
	return copy(p, bytes.Repeat([]byte(e), max(1, len(p)/len(e)))), nil
}

func TestEndlessLineIsRefused(t *testing.T) {
	if testing.Short() {
		t.Skip("reads 64 MiB")
	}
	for i, start := range []string{"", "1 2\n"} {
		_, _, err := formats.ReadGraph(t.Context(), io.MultiReader(strings.NewReader(start), endless("1 ")), formats.ReadOptions{})
		if want := fmt.Sprintf("line %d: the line is longer than the limit of 64 MiB", i+1); fmt.Sprint(err) != want {
			t.Errorf("got %v, want %s", err, want)
		}
	}
}

func TestCancelingEndsReadingAndWriting(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	_, _, err := formats.ReadGraph(ctx, endless("1 2\n"), formats.ReadOptions{Progress: func(done, _ int64) {
		if done > 1<<20 {
			cancel()
		}
	}})
	if !errors.Is(err, context.Canceled) {
		t.Errorf("reading gave %v", err)
	}
	for _, f := range formats.Formats() {
		d := &graph.Document{Nodes: []graph.Node{{Name: "a"}}, Edges: []graph.Edge{{}}}
		if _, err := formats.WriteDocument(ctx, io.Discard, d, formats.WriteOptions{Format: f.Name}); !errors.Is(err, context.Canceled) {
			t.Errorf("writing %s gave %v", f.Name, err)
		}
	}
}
