package gml_test

import (
	"strings"
	"testing"

	"github.com/commtag/commtag/formats/internal/codec/gml"
	"github.com/commtag/commtag/formats/internal/formattest"
	"github.com/commtag/commtag/graph"
)

var format = formattest.Format{Name: "gml", Holds: formattest.Holds{Documents: true}}

func TestRead(t *testing.T)      { format.Run(t, cases) }
func TestRoundTrip(t *testing.T) { format.RoundTrips(t) }
func TestScale(t *testing.T)     { format.Scales(t) }
func FuzzRead(f *testing.F)      { format.Fuzz(f, cases) }
func BenchmarkRead(b *testing.B) { format.Benchmark(b) }

var cases = []formattest.Case{
	{Name: "Creator without quotes", Text: "graph\n[\nCreator Gephi\nnode\n[\nid Ann 2\n]\n]\n", Want: `graph{"Creator":"Gephi"}|Ann 2`},
	{Name: "empty graph", Text: "graph [ ]", Want: "graph"},
	{Name: "labels name the nodes", Text: `Creator "x" graph [ directed 1 edge [ source -4 target 9223372036854775807 ] node [ id -4 label "a" ] node [ id 9223372036854775807 label 5 ] ]`, Want: "digraph|a|5|a>5"},
	{Name: "repeated labels do not", Text: `graph [ node [ id 1 label "a" ] node [ id 2 label "a" ] ]`, Want: `graph|1{"label":"a"}|2{"label":"a"}`},
	{Name: "one label, equal to its id", Text: "graph [ node [ id a ] node [ id b label b ] ]", Want: `graph|a|b{"label":"b"}`},
	{Name: "no spaces", Text: `graph[node[id 1]node[id 2 label"b"]edge[source 1 target"2"]]`, Want: `graph|1|2{"label":"b"}|1-2`},
	{Name: "comments", Text: "# one\ngraph [ # two\n node [ id 1 # three\n c \"#f00\" # four\n] ]", Want: `graph|1{"c":"#f00"}`},
	{Name: "numbers", Text: "graph [ a 1e-05 b 1.E+20 c -Inf d NAN e 99999999999999999999 f .5 g True ]",
		Want: `graph{"a":1e-05,"b":1e+20,"c":-Infinity,"d":NaN,"e":99999999999999999999,"f":0.5,"g":true}`},
	{Name: "lists and blocks", Text: `graph [ a 1 b [ c "x" c [ ] ] a 2 d "_networkx_list_start" d 3 e "[]" f "()" ]`,
		Want: `graph{"a":[1,2],"b":{"c":["x",{}]},"d":[3],"e":[],"f":[]}`},
	{Name: "references", Text: `graph [ a "&#233;&#xE9;&eacute;&quot;&amp;lt; &nosuch; &notit; a&b ?x&copy=1 \" ]`,
		Want: `graph{"a":"ééé\"&lt; &nosuch; &notit; a&b ?x&copy=1 \\"}`},
	{Name: "line breaks in a string", Text: "graph [ a \"one\n\n two\" b 1 ]", Want: `graph{"a":"one\n\n two","b":1}`},
	{Name: "unescaped quotes", Text: "graph [\nnode [ id 1 label \"Say \"yes\" to \"no\" now\" ]\nnode [ id 2\nlabel \"6\" pipe\"\n]\nnode [ id 3 label \"\"q\"\" x 1 ] ]",
		Want: `graph|Say "yes" to "no" now|6" pipe|"q"{"x":1}`, Warning: "line 2: quotes inside"},
	{Name: "Gephi's ids", Text: "graph\n[\nCreator \"Gephi\"\nnode\n[\nid Apollo Mission 13\n]\nnode\n[\nid #a[1]\n]\nnode\n[\nid 007\n]\nedge\n[\nid 5\nsource #a[1]\ntarget Apollo Mission 13\ndirected 1\n]\n]",
		Want: `digraph{"Creator":"Gephi"}|Apollo Mission 13|#a[1]|007|#a[1]>Apollo Mission 13{"directed":1,"id":5}`},
	{Name: "bare words", Text: "graph [ node [ id New York label Nan ] node [ id b label Old Town size 2 ] edge [ source New York target b ] ]",
		Want: `graph|Nan|Old Town{"size":2}|Nan-Old Town`},
	{Name: "igraph's names", Text: `Creator "igraph version 1" graph [ node [ id 0 name "a" ] ]`, Want: `graph|a{"name":"a"}`},
	{Name: "other names", Text: `graph [ node [ id 0 name "a" ] ]`, Want: `graph|0{"name":"a"}`},
	{Name: "OGDF's direction", Text: "directed 1 graph [ ]", Want: "digraph"},
	{Name: "capitals", Text: "Graph [ Node [ id 1 ] EDGE [ source 1 target 1 ] Edge 3 ]", Want: `graph{"Edge":3}|1|1-1`},
	{Name: "keys", Text: `graph [ multigraph 1 node [ id 1 ] edge [ source 1 target 1 key 0 ] edge [ source 1 target 1 key "k" ] ]`, Want: `graph|1|1-1|1-1{"key":"k"}`},
	{Name: "tags", Text: "graph [ node [ id 1 community 0 bridge 1 ] node [ id 2 bridge 1 ] ]", Want: `graph|1{"bridge":true,"community":0}|2{"bridge":1}`},
	{Name: "two graphs", Text: "graph [ node [ id 1 ] ] graph [ node [ id 2 ] ]", Want: "graph|1", Warning: "several graphs"},

	{Name: "no graph", Text: `Creator "x"`, Error: "line 1: there is no graph"},
	{Name: "unknown endpoint", Text: "graph [\nnode [ id 1 ]\nedge [ source 1 target 2 ]\n]", Error: `line 3: the edge names the id "2"`},
	{Name: "no target", Text: "graph [\nnode [ id 1 ]\nedge [ source 1 ]\n]", Error: "line 3: the edge has no target"},
	{Name: "no id", Text: "graph [\nnode [ ]\n]", Error: "line 2: the node has no id"},
	{Name: "repeated id", Text: "graph [\nnode [ id 1 ]\nnode [ id 1 ]\n]", Error: "line 3: an earlier node"},
	{Name: "no value", Text: "graph [\nnode [ id 1 x ]\n]", Error: `line 2: the key "x" has no value`},
	{Name: "decimal comma", Text: "graph [\nx 1,5 ]", Error: `line 2: the value "1,5"`},
	{Name: "closed early", Text: "graph [ node [ id 1 ] ]\nnode [ id 2 ] ]", Error: "line 2: the node is outside"},
	{Name: "closed late", Text: "graph [ node [ id 1\nnode [ id 2 ] ]", Error: "line 2: the file ends"},
	{Name: "lost quote", Text: "graph [\nnode [ id 1 label \"a ]\nnode [ id 2 label \"b\" ] ]", Error: "line 2: the string has no closing quote"},
	{Name: "bad direction", Text: "graph [ directed 2 ]", Error: "line 1: directed must be"},
}

func TestTruncation(t *testing.T) {
	format.RefusesTruncation(t, `graph [ node [ id 1 label "a" g [ x 1.5 ] ] edge [ source 1 target 1 ] ]`)
}

func TestLimits(t *testing.T) {
	format.Refuses(t, "graph [ ", "a [ ", "200 levels")
	format.Refuses(t, `graph [ a "`, "x", "64 MiB")
	format.Refuses(t, "graph [ node [ id 1 ", `label "`+strings.Repeat("x", 2000)+`" `, "64 MiB")
}

func TestWrite(t *testing.T) {
	d := &graph.Document{
		Nodes: []graph.Node{{Name: `é"`, Attrs: graph.Attrs{
			{Name: "label", Value: "x"}, {Name: "année 1", Value: 1e-5}, {Name: "annee_1", Value: []any{int64(2)}}, {Name: "ok", Value: true}, {Name: "none"},
		}}},
		Edges: []graph.Edge{{}, {}},
	}
	text, lost := format.Text(t, d)
	const want = `graph [ directed 0 multigraph 1 node [ id 0 label "&#233;&quot;" original_label "x" annee_1_2 1.0e-05 ` +
		`annee_1 "_networkx_list_start" annee_1 2 ok 1 ] edge [ source 0 target 0 ] edge [ source 0 target 0 ] ]`
	if got := strings.Join(strings.Fields(text), " "); got != want {
		t.Errorf("\n got %s\nwant %s", got, want)
	}
	for _, name := range []string{`"label"`, `"année 1"`, `"ok"`, `"none"`} {
		if !strings.Contains(lost, name) {
			t.Errorf("%s is not in the warning %q", name, lost)
		}
	}
}

func TestSniff(t *testing.T) {
	formattest.Sniff(t, gml.Sniff, map[string]bool{
		"graph [": true, "# c\nCreator \"x\"\nVersion 1\ngraph\n[": true, "": false, "graph theory\n": false, "a 1\nb 2\n": false,
	})
}
