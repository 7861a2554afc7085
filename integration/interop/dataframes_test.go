package interop_test

import (
	"bytes"
	"context"
	_ "embed"
	"encoding/json"
	"os"
	"path/filepath"
	"reflect"
	"sync"
	"testing"

	"github.com/commtag/commtag/formats"
	"github.com/commtag/commtag/graph"
	"github.com/commtag/commtag/internal/testenv/pyenv"
)

//go:embed requirements-pandas.txt
var pandasRequirements string

var pandas = sync.OnceValues(func() (string, error) { return pyenv.Python(context.Background(), pandasRequirements) })

func runPandas(t *testing.T, result any, args ...string) {
	t.Helper()
	decodeExactly(t, runWith(t, pandas, "dataframes.py", args...), result)
}

// decodeExactly keeps the digits of numbers.
func decodeExactly(t *testing.T, text []byte, into any) {
	t.Helper()
	decoder := json.NewDecoder(bytes.NewReader(text))
	decoder.UseNumber()
	if err := decoder.Decode(into); err != nil {
		t.Fatal(err)
	}
}

// rowOf returns an edge as the row that pandas would give, less its nulls.
func rowOf(t *testing.T, d *graph.Document, e graph.Edge) (row map[string]any) {
	cells := map[string]any{}
	for column, v := range map[string]int{"source": e.Source, "target": e.Target} {
		cells[column] = d.Nodes[v].Name
		if n, ok := graph.ParseKey(d.Nodes[v].Name).Int(); ok {
			cells[column] = n
		}
	}
	for _, a := range e.Attrs {
		cells[a.Name] = a.Value
	}
	text, err := json.Marshal(cells)
	if err != nil {
		t.Fatal(err)
	}
	decodeExactly(t, text, &row)
	return row
}

func TestWeReadWhatPandasWrites(t *testing.T) {
	t.Parallel()
	dir := t.TempDir()
	var files map[string][]map[string]any
	if runPandas(t, &files, "write", dir); len(files) < 20 {
		t.Fatalf("only %d files were written", len(files))
	}
	for name, rows := range files {
		t.Run(name, func(t *testing.T) {
			path := filepath.Join(dir, name)
			d, info, err := formats.ReadDocumentFile(t.Context(), path, formats.ReadOptions{Strict: true})
			if err != nil || len(d.Edges) != len(rows) || info.Warnings != nil {
				t.Fatalf("got %v and %+v, want %d edges", err, info, len(rows))
			}
			for i, want := range rows {
				for column, value := range want {
					if value == nil {
						delete(want, column)
					}
				}
				if got := rowOf(t, d, d.Edges[i]); !reflect.DeepEqual(got, want) {
					t.Fatalf("row %d:\n got %v\nwant %v", i+1, got, want)
				}
			}
			want, err := d.Graph(t.Context(), graph.WeightOptions{})
			if err != nil {
				t.Fatal(err)
			}
			if got, _, err := formats.ReadGraphFile(t.Context(), path, formats.ReadOptions{}); err != nil || !reflect.DeepEqual(got.Document(), want.Document()) {
				t.Errorf("the Graph is not that of the Document (%v)", err)
			}
		})
	}

	g := graphOf(t, "a", "b", "c")
	for name, bridgeTo := range map[string][]int64{"nodes.parquet": {9}, "nodes.xlsx": nil} {
		table, err := formats.ReadTableFile(t.Context(), filepath.Join(dir, name), g, formats.TableOptions{})
		if err != nil || !reflect.DeepEqual(table.Community, []int64{7, 7, 9}) || !reflect.DeepEqual(table.BridgeTo, [][]int64{nil, bridgeTo, nil}) {
			t.Errorf("%s: got %+v, %v", name, table, err)
		}
	}
}

func graphOf(t *testing.T, names ...string) *graph.Graph {
	var d graph.Document
	for _, name := range names {
		d.Nodes = append(d.Nodes, graph.Node{Name: name})
	}
	g, err := d.Graph(t.Context(), graph.WeightOptions{})
	if err != nil {
		t.Fatal(err)
	}
	return g
}

func TestPandasReadsWhatWeWrite(t *testing.T) {
	t.Parallel()
	dir := t.TempDir()
	edges := &graph.Document{Nodes: []graph.Node{{Name: "é"}, {Name: "=1"}}, Edges: []graph.Edge{
		{Source: 0, Target: 1, Attrs: graph.Attrs{{Name: "weight", Value: 2}, {Name: "tags", Value: []string{"a", "b"}}, {Name: "seen", Value: true}}},
		{Source: 1, Target: 1, Attrs: graph.Attrs{{Name: "weight", Value: 0.5}, {Name: "any", Value: map[string]int{"x": 1}}}},
	}}
	g := graphOf(t, "1", "2", "3")
	tags := &graph.Tags{Community: []int64{0, 0, 1}, Bridge: []bool{false, true, false}, BridgeTo: [][]int64{nil, {1, 5}, nil},
		Levels: [][]int64{{2, 3, 1}, {0, 0, 1}}}
	opt := formats.WriteOptions{Format: "parquet"}
	type table struct{ Types, Rows string }
	var paths []string
	var want []table
	add := func(name string, content table, write func(*os.File) ([]string, error)) {
		file, err := os.Create(filepath.Join(dir, name))
		if err != nil {
			t.Fatal(err)
		}
		defer file.Close()
		if warnings, err := write(file); err != nil || warnings != nil {
			t.Fatal(name, err, warnings)
		}
		paths, want = append(paths, file.Name()), append(want, content)
	}
	add("edges", table{"source: string, target: string, weight: double, tags: list<string>, seen: bool, any: extension<arrow.json>",
		`[["\u00e9","=1",2.0,["a","b"],true,null],["=1","=1",0.5,null,null,"{\"x\":1}"]]`},
		func(f *os.File) ([]string, error) { return formats.WriteDocument(t.Context(), f, edges, opt) })
	add("empty", table{"source: int64, target: int64", "[]"},
		func(f *os.File) ([]string, error) {
			return formats.WriteDocument(t.Context(), f, &graph.Document{}, opt)
		})
	add("nodes", table{"node: string, community: int64, bridge: bool, bridgeTo: list<int64>, communities: list<int64>",
		`[["1",0,false,[],[2,0]],["2",0,true,[1,5],[3,0]],["3",1,false,[],[1,1]]]`},
		func(f *os.File) ([]string, error) { return formats.WriteTable(t.Context(), f, g, tags, opt) })
	communities := []formats.CommunityRow{{Community: 4, Level: 1, Parent: graph.NoCommunity, Size: 2, InnerShare: 0.25, Top: []string{"a; b", "c"}, Fingerprint: 99, Change: "new"}}
	add("communities", table{"community: int64, level: int64, parent: int64, size: int64, inner_share: double, top: list<string>, fingerprint: int64, change: string, coarsest_level: int64, main: bool",
		`[[4,1,null,2,0.25,["a; b","c"],99,"new",0,false]]`},
		func(f *os.File) ([]string, error) {
			return formats.WriteCommunityTable(t.Context(), f, communities, opt)
		})

	var got []table
	if runPandas(t, &got, append([]string{"read"}, paths...)...); !reflect.DeepEqual(got, want) {
		t.Errorf("pandas read\n%s\nwant\n%s", got, want)
	}
}
