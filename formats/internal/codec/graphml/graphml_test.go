package graphml_test

import (
	"strings"
	"testing"

	"github.com/commtag/commtag/formats/internal/codec/graphml"
	"github.com/commtag/commtag/formats/internal/formattest"
	"github.com/commtag/commtag/graph"
)

var format = formattest.Format{Name: "graphml", Holds: formattest.Holds{Documents: true}}

func TestRead(t *testing.T)      { format.Run(t, cases) }
func TestRoundTrip(t *testing.T) { format.RoundTrips(t) }
func TestScale(t *testing.T)     { format.Scales(t) }
func FuzzRead(f *testing.F)      { format.Fuzz(f, cases) }
func BenchmarkRead(b *testing.B) { format.Benchmark(b) }

// file puts keys on line 1 and the graph's content from line 2 on.
func file(keys, content string) string {
	return "<graphml>" + keys + "<graph edgedefault='undirected'>\n" + content + "</graph></graphml>"
}

const yEdNode = `<data key="g"><y:ShapeNode><y:Geometry x="1.5" y="2"/><y:NodeLabel>A<y:LabelModel><y:Smart/></y:LabelModel>` +
	`</y:NodeLabel><y:NodeLabel>B</y:NodeLabel><y:Shape type="ellipse"/></y:ShapeNode></data>`

var cases = []formattest.Case{
	{Name: "late key", Text: `<graphml><graph><node id="a"><data key="d0">2</data></node></graph><key id="d0" attr.name="age" attr.type="int"/></graphml>`,
		Want: `graph|a{"d0":"2"}`, Warning: `the key "d0" is declared after`},
	{Name: "prologue and prefixes", Text: `<?xml version="1.0"?><!DOCTYPE graphml SYSTEM "g.dtd" [ <!ELEMENT a ANY> ]><!-- <x> -->` +
		`<g:graphml xmlns:g="u"><g:graph id = "net" edgedefault="directed"><g:node id='a>b'></g:node ></g:graph></g:graphml>`, Want: `digraph{"id":"net"}|a>b`},
	{Name: "types", Text: file(`<key id="b" attr.type="boolean"/><key id="i" attr.type="int"/><key id="d" attr.type="double"/><key id="s" attr.type="Date"/><key id="e" attr.type="long"/>`,
		"<data key='b'> fAlSe </data><data key='i'>7</data><data key='d'>-Inf</data><data key='s'> a\x01&lt;<!-- c --><![CDATA[&lt;]]>\n&#13;</data><data key='e'/><data key='u'/>"),
		Want: `graph{"b":false,"d":-Infinity,"i":7,"s":" a\u0001<&lt;\n\u000d","u":""}`},
	{Name: "wrong type", Text: file(`<key id="i" attr.type="int"/>`, `<data key="i">x</data>`), Want: `graph{"i":"x"}`, Warning: `line 2: "x" does not have the type`},
	{Name: "defaults", Text: file(`<key id="w" for="edge" attr.name="weight" attr.type="double"><desc>d</desc><default>2</default></key><key id="c" for="node"><default/></key>`,
		`<node id="a"/><edge source="a" target="a"/><edge source="a" target="a"><data key="w">3</data></edge>`), Want: `graph|a|a-a{"weight":2.0}|a-a{"weight":3.0}`},
	{Name: "Neo4j", Text: file("", `<key id="n" for="node" attr.type="long"/><key id="n" for="edge"/><key id="l" for="node" attr.list="string"/>`+
		`<node id="a" labels=":P"><data key="n">1</data><data key="l">["x"]</data></node><edge id="e0" source="a" target="a" label="K"><data key="n">1</data></edge>`),
		Want: `graph|a{"l":["x"],"labels":":P","n":1}|a-a{"id":"e0","label":"K","n":"1"}`},
	{Name: "labels", Text: file("", `<node id="0"><data key="label">A</data></node>`), Want: `graph|A{"label":"A"}`},
	{Name: "igraph", Text: file(`<key id="v_name" for="node" attr.name="name"/>`, `<node id="n0"><data key="v_name">A</data></node>`), Want: `graph|A{"name":"A"}`},
	{Name: "yEd", Text: file(`<key id="g" for="node" yfiles.type="nodegraphics"/>`, `<node id="n0" yfiles.foldertype="folder">`+yEdNode+`<graph><node id="n0::n0"/></graph></node>`),
		Want: `graph|n0{"label":"A","shape_type":"ellipse","x":1.5,"y":2.0}|n0::n0{"parent":"n0"}`, Warning: "yEd's graphics"},
	{Name: "keys", Text: file("", `<edge id="0" source="a" target="b"/><edge id="k" source="b" target="a"/><edge id="5" source="b" target="a"/>`), Want: `graph|a|b|a-b|b-a{"key":"k"}|b-a{"key":5}`},
	{Name: "mixed", Text: file("", `<edge source="a" target="b"/><edge source="b" target="c" directed="true"/>`), Want: `digraph|a|b|c|a>b{"directed":false}|b>c`, Warning: "both directed"},
	{Name: "unlisted node", Text: file("", `<edge source="b" target="a"/><node id="a"/>`), Want: "graph|a|b|b-a", Warning: `(1, such as "b")`},
	{Name: "repeated node", Text: file("", `<node id="a"/><node id="a"/>`), Want: "graph|a", Warning: "several nodes"},
	{Name: "two graphs", Text: "<graphml><graph/><graph><node id='a'/></graph></graphml>", Want: "graph", Warning: "several graphs"},

	{Name: "other XML", Text: "\n<gexf/>", Error: `line 2: expected the element graphml, but found "gexf"`},
	{Name: "no graph", Text: "<graphml/>", Error: "line 1: there is no graph"},
	{Name: "entity", Text: "<!DOCTYPE g [\n<!ENTITY a 'aaaa'>]>" + file("", "<node id='&a;'/>"), Error: "line 2: the file defines an XML entity"},
	{Name: "hyperedge", Text: file("", "<hyperedge/>"), Error: "line 2: hyperedges"},
	{Name: "no id", Text: file("", "<node/>"), Error: "line 2: the node has no id"},
	{Name: "no target", Text: file("", "<edge source='a'/>"), Error: "line 2: the edge lacks"},
	{Name: "empty target", Text: file("", "<edge source='a' target=''/>\n"), Error: "line 2: the edge has an empty"},
	{Name: "wrong end tag", Text: file("", "<node id='a'>"), Error: `line 2: the element "node" is closed by "</graph>"`},
	{Name: "no quotes", Text: file("", "<node id=a/>"), Error: "line 2: the tag"},
	{Name: "lost quote", Text: file("", "<node id='a/>\n<node id='b'/>"), Error: "line 2: the tag"},
}

func TestTruncation(t *testing.T) {
	format.RefusesTruncation(t, `<?xml version="1.0"?><!-- c -->`+file("<key id='k'/>", `<node id="a"><data key="k"><![CDATA[x]]></data></node>`))
}

func TestLimits(t *testing.T) {
	format.Refuses(t, "<graphml>", "<a>", "200 levels")
	format.Refuses(t, "<graphml", " a=''", "more attributes than the limit")
	format.Refuses(t, "<graphml a='", "x", "64 MiB")
}

func TestWrite(t *testing.T) {
	d := &graph.Document{
		Nodes: []graph.Node{
			{Name: "A", ID: "n0", Attrs: graph.Attrs{{Name: "label", Value: "A"}, {Name: "v", Value: []any{int64(1)}}}},
			{Name: "B", ID: "n1", Attrs: graph.Attrs{{Name: "label", Value: "B"}, {Name: "v", Value: "<"}}},
		},
		Edges: []graph.Edge{{Target: 1, Attrs: graph.Attrs{{Name: "id", Value: "e"}, {Name: "weight", Value: 2.0}}}},
	}
	const want = `<key id="label" for="node" attr.name="label" attr.type="string"/> <key id="d1" for="node" attr.name="v" attr.type="string"/> ` +
		`<key id="weight" for="edge" attr.name="weight" attr.type="double"/> <graph edgedefault="undirected"> ` +
		`<node id="n0"> <data key="label">A</data> <data key="d1" commtag:json="true">[1]</data> </node> ` +
		`<node id="n1"> <data key="label">B</data> <data key="d1">&lt;</data> </node> ` +
		`<edge source="n0" target="n1" id="e"> <data key="weight">2.0</data> </edge> </graph> </graphml>`
	text, lost := format.Text(t, d)
	if got := strings.Join(strings.Fields(text[strings.Index(text, "<key"):]), " "); got != want || lost != "" {
		t.Errorf("\n got %s\nwant %s\n%s", got, want, lost)
	}
}

func TestSniff(t *testing.T) {
	formattest.Sniff(t, graphml.Sniff, map[string]bool{
		"<graphml>": true, "<?xml?>\n<!-- c --><g:graphml a='b'>": true, "": false, "<gexf>": false, "a <graphml>": false,
	})
}
