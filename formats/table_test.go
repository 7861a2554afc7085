package formats_test

import (
	"bytes"
	"cmp"
	"fmt"
	"io"
	"math/rand/v2"
	"reflect"
	"strings"
	"testing"

	"github.com/commtag/commtag/formats"
	"github.com/commtag/commtag/formats/internal/formattest"
	"github.com/commtag/commtag/graph"
)

func isolatedNodes(t testing.TB, names ...string) *graph.Graph {
	var b graph.Builder
	for _, name := range names {
		b.Node(graph.ParseKey(name))
	}
	g, err := b.Build(t.Context(), graph.BuildOptions{})
	if err != nil {
		t.Fatal(err)
	}
	return g
}

// memberships lists each node's communities, its own first.
func memberships(table *formats.Table) [][]int64 {
	all := make([][]int64, len(table.Community))
	for v, c := range table.Community {
		if c != graph.NoCommunity {
			all[v] = append([]int64{c}, table.BridgeTo[v]...)
		}
	}
	return all
}

// tableNodes are in node order.
var tableNodes = []string{"1", "2", "Ann Lee", "é"}

var tableCases = []struct {
	name, text string
	opt        formats.TableOptions
	want       string // memberships, labels and unknown rows; or part of the error
}{
	{name: "plain", text: "1 5\n2 6\n", want: "[[5] [6] [] []] [] 0"},
	{name: "header", text: "Node;Community\nAnn Lee;5\ngone;6\n", want: "[[] [] [5] []] [] 1"},
	{name: "header only", text: "node,community,bridge,bridgeTo\n", want: "[[] [] [] []] [] 0"},
	{name: "unknown header", text: "who,team\n1,red\n2,blue\n", want: "[[1] [0] [] []] [blue red] 0"},
	{name: "title", text: "Teams of May\n\nwho\tteam\n1\t4\n", want: "[[4] [] [] []] [] 0"},
	{name: "title without a header", text: "Teams of May\n1\tred\n2\tblue\n", want: "[[1] [0] [] []] [blue red] 0"},
	{name: "unknown node first", text: "gone,red\n1,red\n", want: "[[0] [] [] []] [red] 1"},
	{name: "reversed columns", text: "community,node\n5,1\n", want: "[[5] [] [] []] [] 0"},
	{name: "Gephi", text: "Id,Label,timeset,modularity_class\nn0,Ann Lee,,3\n", want: "[[] [] [3] []] [] 0"},
	{name: "pandas", text: ",node,community\n0,1.0,3.0\n1,2.0,\n2,é,NaN\n", want: "[[3] [] [] []] [] 0"},
	{name: "header in a comment", text: "# node module flow\n1 2 0.5\n", want: "[[2] [] [] []] [] 0"},
	{name: "several on a row", text: "1\t9 3 \r\n2\t3 \r\n", want: "[[9 3] [3] [] []] [] 0"},
	{name: "several rows", text: "1\t9\n1\t3\n1\t9\n", want: "[[9 3] [] [] []] [] 0"},
	{name: "our own", text: "node,community,bridge,bridgeTo\n1,0,true,1 2\n2,1,FALSE,\n", want: "[[0 1 2] [1] [] []] [] 0"},
	{name: "labels with spaces", text: "1\tMachine Learning\n2\tTheory\n", want: "[[0] [1] [] []] [Machine Learning Theory] 0"},
	{name: "accent stored apart", text: "e\u0301 4\n", want: "[[] [] [] [4]] [] 0"},
	{name: "columns by flag", text: "x,who,y\n7,1,8\n", opt: formats.TableOptions{NodeColumn: "who", CommunityColumn: "3"}, want: "[[8] [] [] []] [] 0"},
	{name: "partition", text: "% note\n*Vertices 4\n5\n6\n7\n8\n", opt: formats.TableOptions{Order: []int32{3, 0, 1, 2}}, want: "[[6] [7] [8] [5]] [] 0"},
	{name: "bare partition", text: "5\n6\n7\n8\n", opt: formats.TableOptions{Name: "t.clu"}, want: "[[5] [6] [7] [8]] [] 0"},
	{name: "short partition", text: "*Vertices 1\n5\n", want: "t: the partition has 1 vertices, but the graph has 4"},
	{name: "empty", want: "t: the table is empty"},
	{name: "one column", text: "5\n6\n", want: "give --table-separator"},
	{name: "unclear column", text: "id,age,team\n1,30,2\n", want: "t:1: it is not clear which column"},
	{name: "score", text: "1,2,0.9\n", want: "t:1: the row has more than a node"},
	{name: "unquoted spaces", text: "1 Machine Learning\n", want: "t:1: the row has more than a node"},
	{name: "no node", text: "node,community\n1,2\n,3\n", opt: formats.TableOptions{Strict: true}, want: "no node in column 1 were skipped (1 row, on line 3)"},
	{name: "another graph", text: "x 1\ny 2\n", want: "no row is about a node of the graph"},
	{name: "a community on each row", text: "1 2 1 2\n", want: "members of one community"},
	{name: "series of pandas", text: ",0\n1,5\n2,6\n", want: "[[5] [6] [] []] [] 0"},
	{name: "row names of R", text: "\"node\" \"community\"\n\"1\" 2 7\n\"2\" 1 8\n", want: "[[8] [7] [] []] [] 0"},
	{name: "unknown node below an unknown header", text: "who,team\ngone,red\n1,red\n", want: "[[0] [] [] []] [red] 1"},
}

func TestReadTable(t *testing.T) {
	g := isolatedNodes(t, tableNodes...)
	for _, c := range tableCases {
		t.Run(c.name, func(t *testing.T) {
			c.opt.Name = cmp.Or(c.opt.Name, "t")
			table, err := formats.ReadTable(t.Context(), strings.NewReader(c.text), g, c.opt)
			got := formattest.Message(err)
			if err == nil {
				got = fmt.Sprint(memberships(table), table.Labels, table.Unknown)
			}
			if !strings.Contains(got, c.want) {
				t.Errorf("got %s, want %s", got, c.want)
			}
		})
	}
}

func TestBridgeInAnotherLanguage(t *testing.T) {
	text := "node;community;bridge;bridgeTo\n1;0;FALSCH;\n2;0;WAHR;1\n"
	table, err := formats.ReadTable(t.Context(), strings.NewReader(text), isolatedNodes(t, "1", "2"), formats.TableOptions{})
	if err != nil || fmt.Sprint(table.Bridge) != "[false true]" || len(table.Warnings) != 1 || !strings.Contains(table.Warnings[0], `line 2: bridge is "FALSCH"`) {
		t.Errorf("got %+v, %v", table, err)
	}
}

func TestNextIDCountsUnknownNodes(t *testing.T) {
	text := "node,community,bridge,bridgeTo\n1,0,false,\ngone,3,true,8\n"
	table, err := formats.ReadTable(t.Context(), strings.NewReader(text), isolatedNodes(t, "1"), formats.TableOptions{})
	if err != nil || table.NextID != 9 || table.Matched != 1 {
		t.Errorf("got %+v, %v; want the next id 9 and 1 match", table, err)
	}
}

func TestTextAmongIntegersGetsAWarning(t *testing.T) {
	table, err := formats.TableOf([]any{"1", "2", "2?"})
	if err != nil || len(table.Labels) != 3 || !strings.Contains(fmt.Sprint(table.Warnings), `"2?" is not an integer`) {
		t.Errorf("got %+v, %v", table, err)
	}
}

func TestTableOf(t *testing.T) {
	table, err := formats.TableOf([]any{int64(4), 4.0, nil, []any{"7", int64(2)}})
	if got := fmt.Sprint(memberships(table), table.Bridge, err); got != "[[4] [4] [] [7 2]] [false false false true] <nil>" {
		t.Errorf("got %s", got)
	}
	if _, err := formats.TableOf([]any{graph.Attrs{}}); err == nil {
		t.Error("a nested value passed for a community")
	}
}

func TestWriteTable(t *testing.T) {
	g := isolatedNodes(t, "-5", "=A1", "a,b")
	tags := &graph.Tags{Community: []int64{0, 1, 2}, Bridge: []bool{false, true, false}, BridgeTo: [][]int64{nil, {0, 2}, nil}}
	for raw, want := range map[bool]string{false: "'=A1", true: "=A1"} {
		var out strings.Builder
		warnings, err := formats.WriteTable(t.Context(), &out, g, tags, formats.WriteOptions{RawCells: raw})
		want = "node,community,bridge,bridgeTo\n-5,0,false,\n" + want + ",1,true,0 2\n\"a,b\",2,false,\n"
		if err != nil || out.String() != want || raw != (len(warnings) == 0) {
			t.Errorf("raw=%v: got %q, %q, %v; want %q", raw, out.String(), warnings, err, want)
		}
	}
	if _, err := formats.WriteTable(t.Context(), io.Discard, g, &graph.Tags{}, formats.WriteOptions{}); err == nil {
		t.Error("the tags of another graph were written")
	}
}

func TestWritePartition(t *testing.T) {
	var out strings.Builder
	if err := formats.WritePartition(t.Context(), &out, []int64{5, 6, 7}, []int32{2, 0, 1}); err != nil || out.String() != "*Vertices 3\n7\n5\n6\n" {
		t.Errorf("got %q, %v", out.String(), err)
	}
}

func checkTableRoundTrip(t *testing.T, g *graph.Graph, tags *graph.Tags) {
	t.Helper()
	for _, format := range []string{"csv", "tsv"} {
		var out bytes.Buffer
		if _, err := formats.WriteTable(t.Context(), &out, g, tags, formats.WriteOptions{Format: format}); err != nil {
			t.Fatal(err)
		}
		back, err := formats.ReadTable(t.Context(), bytes.NewReader(out.Bytes()), g, formats.TableOptions{})
		if err != nil || !reflect.DeepEqual(&back.Tags, tags) {
			t.Fatalf("%q reads back as %v (%v), not %v", out.String(), back, err, tags)
		}
	}
}

func TestTableRoundTrip(t *testing.T) {
	r := rand.New(rand.NewPCG(7, 8))
	for range 150 {
		names := []string{""}
		for range r.IntN(8) {
			names = append(names, formattest.Awkward[r.IntN(len(formattest.Awkward))])
		}
		g, tags := isolatedNodes(t, names...), &graph.Tags{}
		for range g.Order() {
			others := [][]int64{nil, {7}, {7, 1 << 60}}[r.IntN(3)]
			tags.Community, tags.Bridge, tags.BridgeTo = append(tags.Community, r.Int64N(6)-1), append(tags.Bridge, r.IntN(2) == 0), append(tags.BridgeTo, others)
		}
		checkTableRoundTrip(t, g, tags)
	}
}

func FuzzTable(f *testing.F) {
	g := isolatedNodes(f, tableNodes...)
	for _, c := range tableCases {
		f.Add([]byte(c.text))
	}
	f.Fuzz(func(t *testing.T, text []byte) {
		if table, err := formats.ReadTable(t.Context(), bytes.NewReader(text), g, formats.TableOptions{}); err == nil {
			checkTableRoundTrip(t, g, &table.Tags)
		}
	})
}

func BenchmarkWriteTable(b *testing.B) {
	names := make([]string, 1_000_000)
	for v := range names {
		names[v] = fmt.Sprint(v)
	}
	g, tags := isolatedNodes(b, names...), &graph.Tags{Community: make([]int64, len(names))}
	b.ReportAllocs()
	for b.Loop() {
		if _, err := formats.WriteTable(b.Context(), io.Discard, g, tags, formats.WriteOptions{}); err != nil {
			b.Fatal(err)
		}
	}
}
