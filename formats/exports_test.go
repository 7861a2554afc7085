package formats_test

import (
	"fmt"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/commtag/commtag/formats"
	"github.com/commtag/commtag/formats/internal/formattest"
	"github.com/commtag/commtag/graph"
)

// TestExports reads what people export, in more forms than testdata/faults has.
func TestExports(t *testing.T) {
	const (
		ann  = `{"identity":0,"labels":["P"],"properties":{"name":"Ann"},"elementId":"4:x:0"}`
		bo   = `{"identity":1,"labels":["P"],"properties":{"name":"Bo"},"elementId":"4:x:1"}`
		knew = `{"identity":0,"start":0,"end":1,"type":"node","properties":{"weight":2},"elementId":"5:x:0"}`
	)
	for _, c := range []struct{ name, text, flags, want string }{
		{"lines of objects", "{\"source\":1,\"target\":2}\n{\"weight\":2.5,\"target\":\"007\",\"source\":2.0}\n", "", "007-2:2.5 1-2:1"},
		{"array of objects", `[{"from":"a,b","to":"#c"}]`, "", "#c-a,b"},
		{"columns named like a graph's parts", "{\"directed\":true,\"from\":1,\"to\":2}\n{\"type\":\"node\",\"from\":2,\"to\":3}\n", "", "1-2 2-3"},
		{"named as json", `[{"from":"a","to":"b"}]`, "--from json", "a-b"},
		{"inner objects", `[{"source":{"id":"a"},"target":{"id":"b"},"tags":[1]}]`, "", "a-b"},
		{"array of arrays", "[[1, 2],\n[2, 3]]\n", "", "1-2 2-3"},
		{"arrays with attributes", `[["a","b",{"weight":3}],["b","c",{"weight":2}]]`, "", "a-b:3 b-c:2"},
		{"lines of arrays", "[\"a\",\"b\",2]\n[\"b\",\"c\",3]\n", "", "a-b:2 b-c:3"},
		{"row without an end", `[{"from":"a","to":"b"},{"from":"c","to":null}]`, "", "row 2: the row"},
		{"truncated rows", `[{"from":"a","to":"b"},{"from":"c"`, "", "may be truncated"},
		{"rows of two kinds", `[{"from":"a","to":"b"},["c","d"]]`, "", "a row like the first"},
		{"nodes in JSON", `[{"id":1,"name":"Ann"},{"id":2,"name":"Bo"}]`, "", "a table of nodes"},

		{"Browser's paths", `[{"p":{"start":` + ann + `,"end":` + bo + `,"segments":[{"start":` + ann + `,"relationship":` + knew + `,"end":` + bo + `}],"length":1.0}}]`, "", "Ann-Bo:2"},
		{"Browser's repeated rows", `[{"r":` + knew + `,"n":` + ann + `},{"r":` + knew + `,"n":` + bo + `}]`, "", "Ann-Bo:2"},
		{"Browser's lists", `[{"nodes":[` + ann + `,` + bo + `],"links":[` + knew + `]}]`, "", "Ann-Bo:2"},
		{"Browser's columns", `[{"a.name":"Ann","b.name":"Bo"},{"a.name":"Bo","b.name":"Cy"}]`, "", "Ann-Bo Bo-Cy"},
		{"the driver's integers", `[{"r":{"identity":{"low":0,"high":0},"start":{"low":1,"high":0},"end":{"low":0,"high":1},"type":"K",` +
			`"properties":{"weight":{"low":3,"high":0}}}}]`, "", "1-4294967296:3"},
		{"element ids", `[{"r":{"endNodeElementId":"b","elementId":"r","startNodeElementId":"a","type":"K","properties":{}}}]`, "", "a-b"},
		{"Browser's old CSV", "p\n\"[{\"\"name\"\":\"\"Ann\"\"},{},{\"\"name\"\":\"\"Bo\"\"}]\"\n", "", "Neo4j Browser's CSV"},

		{"embeddings without a header", "cat 0.1 0.2 0.3\ndog 0.4 0.5 0.6\n", "", "a table of nodes"},
		{"embeddings in a cell", "doc,vector\na,\"[0.1, 0.2]\"\nb,\"[0.3, 0.1]\"\n", "", "a table of nodes"},
		{"embeddings of pandas", ",0,1,2\na,0.1,0.3,0.5\nb,0.2,0.7,0.1\nc,0.9,0.2,0.4\n", "", "a table of nodes"},
		{"embeddings with titles", "doc,text,d0,d1,d2,d3\nx1,Foo,0.1,0.3,0.5,0.2\nx2,Bar,0.2,0.7,0.1,0.8\n", "", "a table of nodes"},
		{"edges with features", "u,v,d0,d1,d2,d3\na,b,0.1,0.3,0.5,0.2\nc,d,0.2,0.7,0.1,0.8\n", "", "a-b c-d"},
		{"captions above any header", ",,Dates\nperson,friend,since\nAnn,Bo,2001\nBo,Cy,2002\nCy,Ann,2003\n", "", "Ann-Bo Ann-Cy Bo-Cy"},
		{"names like fractions", "a,b,x\n1.1,1.2,0.5\n1.2,1.3,0.7\n1.3,1.1,0.2\n", "", "1.1-1.2 1.1-1.3 1.2-1.3"},
		{"Cytoscape's table with ends", "name,interaction,source,target\na (pp) b,pp,a,b\n", "", "a-b"},

		{"repeated key", "graph { a -- b [key=1]; b -- a [key=1, weight=2]; a -- b [key=2, weight=5]; b -- c }", "", "a-b:7 b-c:1"},
		{"own name as a label", `graph { node [label=""]; a [label="\N"]; node [label=foo]; b [label="\N"]; a -- b -- c }`, "", "a-b b-foo"},
	} {
		got, message := readStrictly(t, c.text, c.flags)
		if message == "" && got != c.want || message != "" && !strings.Contains(message, c.want) {
			t.Errorf("%s: got %q %s, want %q", c.name, got, message, c.want)
		}
	}
}

// A short row is found wherever it stands, though most lines go to the quick reader.
func TestShortRowsAtAnyPosition(t *testing.T) {
	const size = 20_000
	for _, form := range []struct{ header, full, short string }{
		{"from,to,weight\n", "%d,%d,2\n", "7,8\n"},
		{"from,to,note,more\n", "n%d,n%d,x,\n", "and later, at school\n"},
		{"from to weight\n", "%d %d 2\n", "7 8 \n"},
		{"", "%d,%d,2\n", "7,8\n"},
		{":START_ID,:END_ID,:TYPE\n", "%d,%d,K\n", "7,8\n"},
	} {
		for _, at := range []int{0, 1, size / 2, size} {
			var lines []string
			for i := range size {
				lines = append(lines, fmt.Sprintf(form.full, i/3, (7*i+1)%size))
			}
			text := form.header + strings.Join(slices.Insert(lines, at, form.short), "")
			want := fmt.Sprintf("(1 row, on line %d)", at+1+strings.Count(form.header, "\n"))
			if _, message := readStrictly(t, text, ""); !strings.Contains(message, want) {
				t.Errorf("%q at %d: got %q, want %s", form.short, at, message, want)
			}
		}
	}
}

func TestClustersOfDOT(t *testing.T) {
	const text = `graph { subgraph team { a; cluster=true; b } subgraph Cluster_2 { c } subgraph other { d } }`
	_, info, err := formats.ReadGraph(t.Context(), strings.NewReader(text), formats.ReadOptions{NodeAttrs: []string{"cluster"}})
	mustSucceed(t, err)
	if got := fmt.Sprint(info.NodeValues["cluster"]); got != "[team team Cluster_2 <nil>]" {
		t.Errorf("got %s", got)
	}
}

func TestDOTKeepsEdgesWithOneKey(t *testing.T) {
	e := graph.Edge{Target: 1, Attrs: graph.Attrs{{Name: "key", Value: "k"}}}
	var out strings.Builder
	_, err := formats.WriteDocument(t.Context(), &out, &graph.Document{Nodes: []graph.Node{{Name: "a"}, {Name: "b"}}, Edges: []graph.Edge{e, e}},
		formats.WriteOptions{Format: "dot"})
	mustSucceed(t, err)
	_, info, err := formats.ReadDocument(t.Context(), strings.NewReader(out.String()), formats.ReadOptions{})
	if err != nil || info.Edges != 2 {
		t.Errorf("%s reads back as %+v, %v", out.String(), info, err)
	}
}

func TestCytoscapeEdgesGetIDsOfTheirOwn(t *testing.T) {
	withID := func(id any) graph.Edge { return graph.Edge{Target: 1, Attrs: graph.Attrs{{Name: "id", Value: id}}} }
	d := &graph.Document{Nodes: []graph.Node{{Name: "1"}, {Name: "e0"}}, Edges: []graph.Edge{withID(int64(1)), withID("e1"), withID("e1")}}
	var out strings.Builder
	warned, err := formats.WriteDocument(t.Context(), &out, d, formats.WriteOptions{Format: "cyjs"})
	mustSucceed(t, err)
	got := regexp.MustCompile(`"id": "?\w+`).FindAllString(out.String(), -1)
	if want := `["id": "1 "id": "e0 "id": "e2 "id": "e1 "id": "e3]`; fmt.Sprint(got) != want || len(warned) != 1 {
		t.Errorf("got %s and the warnings %q, want %s", got, warned, want)
	}
}

func TestWorkbookGivesStoredNumbers(t *testing.T) {
	d, _, err := formats.ReadDocumentFile(t.Context(), "testdata/numbers.xlsx", formats.ReadOptions{})
	mustSucceed(t, err)
	var got []any
	for _, e := range d.Edges {
		got = append(got, d.Nodes[e.Source].Name, d.Nodes[e.Target].Name, e.Attrs[0].Value)
	}
	want := []any{"1234567890123456", "1234567890123457", 0.12345678901234567, "1234567890123458", "1000000000000000", 1.2345678901234567e-7,
		"1000000000000000", "12345678901234567890", 1e-20}
	if !slices.Equal(got, want) {
		t.Errorf("got %v, want %v", got, want)
	}
}

func TestFoldersForNeo4jAdmin(t *testing.T) {
	for _, c := range []struct {
		files map[string]string
		want  string // the nodes and edges and any warning, or the error
	}{
		{map[string]string{"header-p.csv": "id:ID;name", "p-part1.csv": "1;a\n", "p-part2.csv": "2;b\n",
			"p_knows.header.csv": ":START_ID;:END_ID\n", "p_knows.csv": "1;2\n"}, "2 1 []"},
		{map[string]string{"r_header.csv": ":START_ID,:END_ID\n", "r.csv": "1,2\n2,3,4\n"}, "r.csv:2: the row has 3 columns"},
		{map[string]string{"r_header.csv": ":START_ID,:END_ID\n", "rooms.csv": "1,2\n"}, "rooms.csv:1: neo4j-admin's header is missing"},
		{map[string]string{"n.csv": ":ID,name\n1,x\n2,y\n,z\n", "r.csv": ":START_ID,:END_ID\n1,2\n"}, "without an id were skipped (1 row, on line 4)"},
		{map[string]string{"n.csv": ":ID\n007\n7\n", "r.csv": ":START_ID,:END_ID\n007,7\n"}, "2 1 []"},
		{map[string]string{"n.csv": ":ID(N){id-type:long}\n7\n8\n", "r.csv": ":START_ID(N),:END_ID(N)\n007,+8\n"}, "2 1 []"},
	} {
		dir := t.TempDir()
		for name, text := range c.files {
			mustSucceed(t, os.WriteFile(filepath.Join(dir, name), []byte(text), 0o600))
		}
		g, info, err := formats.ReadGraphFile(t.Context(), dir, formats.ReadOptions{})
		got := formattest.Message(err)
		if err == nil {
			got = fmt.Sprint(g.Order(), g.Size(), info.Warnings)
		}
		if !strings.Contains(got, c.want) {
			t.Errorf("%v: got %s, want %s", c.files, got, c.want)
		}
	}
}

func TestEmbeddingsAreReadAsAdvised(t *testing.T) {
	for _, text := range []string{"id,v,w\na,0.1,0.2\nb,0.3,0.4\n", `[{"id":"a","v":[0.1,0.2]},{"id":"b","v":[0.3,0.4]}]`} {
		if _, message := readStrictly(t, text, ""); !strings.Contains(message, "--similar-by") {
			t.Errorf("%s: got the error %q", text, message)
		}
		g, _, err := formats.ReadGraph(t.Context(), strings.NewReader(text), formats.ReadOptions{SimilarBy: []string{"v"}, Strict: true})
		if err != nil || g.Order() != 2 || g.Size() != 0 {
			t.Errorf("%s: got %v, %v", text, g, err)
		}
	}
}
