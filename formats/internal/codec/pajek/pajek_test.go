package pajek_test

import (
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/commtag/commtag/formats"
	"github.com/commtag/commtag/formats/internal/codec/pajek"
	"github.com/commtag/commtag/formats/internal/formattest"
	"github.com/commtag/commtag/graph"
)

var format = formattest.Format{Name: "pajek", Holds: formattest.Holds{Documents: true}}

func TestRead(t *testing.T)      { format.Run(t, cases) }
func TestRoundTrip(t *testing.T) { format.RoundTrips(t) }
func TestScale(t *testing.T)     { format.Scales(t) }
func FuzzRead(f *testing.F)      { format.Fuzz(f, cases) }
func BenchmarkRead(b *testing.B) { format.Benchmark(b) }

var cases = []formattest.Case{
	{Name: "empty", Text: "*Vertices 0\n", Want: "graph"},
	{Name: "no vertex lines", Text: "*vertices 3\n*ARCS 1\n3 1 1e-05\n", Want: `digraph|1|2|3|3>1{"weight":1e-05}`},
	{Name: "some vertex lines", Text: "*Vertices 2\n2 \"b\"\n*Edges\n", Want: `graph|1|2{"label":"b"}`},
	{Name: "title and comments", Text: "A title\n*Network \"my net\"\n% c\n*Vertices 2\n 2 b\n\n 1 New York\n*Arcs\n*Edges\n\n1 2 % c\n", Want: `graph{"name":"my net"}|New York|b|New York-b`},
	{Name: "drawing", Text: "*Vertices 2\n1 \"a\" 0.1 0.2 0.5 box ic Red x_fact 1.50 [1-3]\n2 \"b\" 0.1 0.2 ic Blue\n*Edges\n1 2 c Red\n",
		Want: `graph|a{"ic":"Red","shape":"box","time":"[1-3]","x":0.1,"x_fact":1.5,"y":0.2,"z":0.5}|b{"ic":"Blue","x":0.1,"y":0.2}|a-b{"c":"Red"}`},
	{Name: "typed options", Text: "*Vertices 1\n1 a 00 00 ellipse i 5 t 007 s \"5\" b true l [1,2]\n*Edges\n1 1 01 k 1.5\n",
		Want: `graph|a{"b":true,"i":5,"l":[1,2],"s":"5","t":"007"}|a-a{"k":1.5}`},
	{Name: "escapes", Text: "*Vertices 3\n1 \"a\\nb&#34;\"\n2 \"c:\\\"\n3 it's\n*Edges\n", Want: "graph|a\nb\"|c:\\|it's"},
	{Name: "Gephi's quotes", Text: "*Vertices 2\n1 \"say \"hi\" there\" 1.0 2.0 0.0\n2 \"6\" pipe\"\n*Edges\n", Want: `graph|say "hi" there{"x":1.0,"y":2.0,"z":0.0}|6" pipe`},
	{Name: "NetworkX", Text: "*vertices 3\n0 \"a \\\"b\\\" \\\\\" 0.0 0.0 ellipse label 5\n7 \"c:\\new d\\\" 0.0 0.0 star\n9 e\"f 0.0 0.0 ellipse k \"x \"y\" z\"\n*arcs\n0 7 1.0\n",
		Want: `digraph|a "b" \{"label":"5","x":0.0,"y":0.0}|c:\new d\{"shape":"star","x":0.0,"y":0.0}|e"f{"k":"x \"y\" z","x":0.0,"y":0.0}|a "b" \>c:\new d\{"weight":1.0}`},
	{Name: "not NetworkX", Text: "*vertices 1\n1 \"a&#34;\" 1 2 box\n*edges\n", Want: `graph|a"{"shape":"box","x":1,"y":2}`},
	{Name: "unclosed quote", Text: "*Vertices 1\n1 \"a b\n*Edges\n", Want: "graph|a b", Warning: "line 2: the quote"},
	{Name: "mixed lists", Text: "*Vertices 3\n*Edgeslist\n1 2 -3\n*Arcslist\n2 3\n3\n", Want: `digraph|1|2|3|1>2{"directed":false}|1>3{"directed":false}|2>3`, Warning: "both directed and undirected"},
	{Name: "relations", Text: "*Vertices 2\n*Arcs :1 \"likes\"\n1 2\n*Arcs\n1: 2 1\n7:1 1 2\n",
		Want: `digraph|1|2|1>2{"relation":"likes"}|2>1{"relation":"likes"}|1>1{"relation":7,"weight":2}`},
	{Name: "wrapped matrix", Text: "*Vertices 2\n*Matrix\n0\n1.5\n-2 0\n", Want: `digraph|1|2|1>2{"weight":1.5}|2>1{"weight":-2}`},
	{Name: "two-mode matrix with totals", Text: "*Vertices 3 1\n*Matrix\n0 4 4\n",
		Want: `graph|1{"bipartite":0}|2{"bipartite":1}|3{"bipartite":1}|1-3{"weight":4}`, Warning: "such as a total"},
	{Name: "project", Text: "*Partition p\n*Vertices 2\n5\n6\n*Network n\n*Vertices 2\n*Edges\n1 2\n*Network m\n*Vertices 2\n1 x\n*Arcs\n2 1\n*Vector p\n*Vertices 2\n0.5\n1\n",
		Want: `graph{"name":"n"}|1{"p":5,"p_2":0.5}|2{"p":6,"p_2":1.0}|1-2`, Warning: "several networks"},
	{Name: "a weight that is no number", Text: "*Vertices 1\n*Edges\n1 1 1,5\n", Want: `graph|1|1-1{"weight":"1,5"}`},

	{Name: "no network", Text: "% nothing\n", Error: "line 1: there is no network"},
	{Name: "no count", Text: "*Edges\n1 2\n", Error: "line 1: *edges comes before"},
	{Name: "two billion vertices", Text: "*Vertices 2000000000\n*Edges\n", Error: "line 1: there are more nodes than the limit"},
	{Name: "vertex 0", Text: "*Vertices 2\n*Edges\n0 1\n", Error: "line 3: there is no vertex 0"},
	{Name: "stray vertex", Text: "*Vertices 2\n5 a\n*Edges\n", Error: "line 2: the vertex's number"},
	{Name: "too many vertices", Text: "*Vertices 1\n1 a\n2 b\n", Error: "line 3: there are more vertices"},
	{Name: "no edge header", Text: "*Vertices 2\n1 a\n2 b\n1 2\n", Error: "line 4: vertex 1 is listed twice"},
	{Name: "misspelled section", Text: "*Vertices 2\n*Egdes\n1 2\n", Error: `line 2: "*Egdes" is not a section`},
	{Name: "cut in the vertices", Text: "*Vertices 2\n1 \"a\"\n", Error: "line 2: the file ends after 1 of 2"},
	{Name: "cut in a label", Text: "*Vertices 1\n1 \"a", Error: "line 2: the quote is not closed"},
	{Name: "cut in an edge", Text: "*Vertices 2\n*Edges\n1", Error: "line 3: the edge lacks a vertex"},
	{Name: "cut in a matrix", Text: "*Vertices 2\n*Matrix\n0 1\n", Error: "line 3: the matrix ends after 2"},
	{Name: "cut in a vector", Text: "*Vertices 2\n*Edges\n*Vector\n*Vertices 2\n1\n", Error: "line 5: there are only 1 of the 2"},
}

func TestLimits(t *testing.T) { format.Refuses(t, "*Vertices 1\n1 ", "x", "64 MiB") }

func TestWrite(t *testing.T) {
	d := &graph.Document{
		Directed: true,
		Attrs:    graph.Attrs{{Name: "name", Value: "my net"}, {Name: "year", Value: int64(1)}},
		Nodes: []graph.Node{{Name: `a"`}, {Name: "b", Attrs: graph.Attrs{
			{Name: "community", Value: int64(1)}, {Name: "bridge", Value: true}, {Name: "bridgeTo", Value: []any{int64(0), int64(2)}},
		}}},
		Edges: []graph.Edge{{Target: 1, Attrs: graph.Attrs{{Name: "w", Value: "x"}}}, {Attrs: graph.Attrs{{Name: "directed", Value: false}}}},
	}
	const want = "*Network my net\n*Vertices 2\n1 \"a&#34;\"\n2 \"b\" 00 00 ellipse community 1 bridge true bridgeTo [0,2]\n" +
		"*Arcs\n1 2 01 \"w\" \"x\"\n*Edges\n1 1\n*Arcs\n"
	if text, lost := format.Text(t, d); text != want || !strings.Contains(lost, `graph attributes ("year")`) {
		t.Errorf("got\n%s%s\nwant\n%s", text, lost, want)
	}
}

func TestPartition(t *testing.T) {
	want := []int64{3, -1, math.MaxInt64}
	var written strings.Builder
	if err := formats.WritePartition(t.Context(), &written, want, nil); err != nil {
		t.Fatal(err)
	}
	for _, text := range []string{written.String(), "% c\n*Partition p\n" + written.String(), " 3.0\r\n-1\r\n\r\n9223372036854775807"} {
		if got, err := pajek.ReadPartition(strings.NewReader(text)); err != nil || !slices.Equal(got, want) {
			t.Errorf("%q: got %v, %v", text, got, err)
		}
	}
	for _, text := range []string{"*Vertices 2\n1\n", "*Vertices 0\n1\n", "1\n1.5\n", "1\n2 \"a\"\n", "1\n*Edges\n"} {
		if _, err := pajek.ReadPartition(strings.NewReader(text)); err == nil || !strings.HasPrefix(err.Error(), "line 2: ") {
			t.Errorf("%q: got %v, want an error on line 2", text, err)
		}
	}
}

func TestSniff(t *testing.T) {
	formattest.Sniff(t, pajek.Sniff, map[string]bool{
		"*Vertices 3": true, "% c\nA title\n*Network n\n *vertices 3 1\n": true, "": false, "*a *b\n": false, "*vertices x\n": false,
	})
}
