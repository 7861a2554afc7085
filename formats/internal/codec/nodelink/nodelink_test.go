package nodelink_test

import (
	"strings"
	"testing"

	"github.com/commtag/commtag/formats/internal/codec/nodelink"
	"github.com/commtag/commtag/formats/internal/formattest"
	"github.com/commtag/commtag/graph"
)

var format = formattest.Format{Name: "json", Holds: formattest.Holds{Documents: true}}

func TestRead(t *testing.T)      { format.Run(t, cases) }
func TestRoundTrip(t *testing.T) { format.RoundTrips(t) }
func TestScale(t *testing.T)     { format.Scales(t) }
func FuzzRead(f *testing.F)      { format.Fuzz(f, cases) }
func BenchmarkRead(b *testing.B) { format.Benchmark(b) }

var cases = []formattest.Case{
	{Name: "empty", Text: `{"nodes": [], "edges": []}`, Want: "graph"},
	{Name: "values", Text: `{"directed": true, "graph": {"a": [NaN, -Infinity, 1.0, 99999999999999999999, null], "s": "\u00e9\ud83d\ude42\/\n", "o": {"k": 1, "k": 2}}, "title": "t", "links": []}`,
		Want: `digraph{"a":[NaN,-Infinity,1.0,99999999999999999999,null],"o":{"k":2},"s":"é🙂/\n","title":"t"}`},
	{Name: "edges first", Text: `{"edges": [{"w": "x", "source": "b", "target": "a"}], "nodes": [{"k": "y", "id": "a"}, "b"]}`, Want: `graph|a{"k":"y"}|b|b-a{"w":"x"}`},
	{Name: "typed ids", Text: `{"nodes": [{"id": 1}, {"id": "1"}, {"id": [0, "a"]}], "edges": [{"source": "1", "target": 1}, {"source": [0,"a"], "target": 1}]}`,
		Want: `graph|1|1 (text)|[0,"a"]|1 (text)-1|[0,"a"]-1`, Warning: "both as text and not"},
	{Name: "shuffled integer ids", Text: `{"nodes": [{"id": 2}, {"id": 0}, {"id": 1}], "links": [{"source": 0, "target": 1, "weight": 2}]}`, Want: `graph|2|0|1|0-1{"weight":2}`},
	{Name: "shuffled integer ids after graph", Text: `{"graph": {}, "nodes": [{"id": 1}, {"id": 0}], "links": [{"source": 0, "target": 0}]}`, Want: "graph|1|0|0-0"},
	{Name: "NetworkX 1 with graph last", Text: `{"nodes": [{"id": 1}, {"id": 0}], "links": [{"source": 0, "target": 0}], "graph": []}`, Want: "graph|1|0|1-1"},
	{Name: "ids that show late", Text: `{"nodes": [{"id": 1}, {"id": 2}], "links": [{"source": 1, "target": 1, "a": [1.0, "x"]}, {"source": 1, "target": 2, "b": "y"}]}`,
		Want: `graph|1|2|1-1{"a":[1.0,"x"]}|1-2{"b":"y"}`},
	{Name: "whole reals as ends", Text: `{"nodes": [{"id": 5}, {"id": 6}], "links": [{"source": 5.0, "target": 6.0}]}`, Want: "graph|5|6|5-6"},
	{Name: "NetworkX 1", Text: `{"graph": [["name", "g"]], "nodes": [{"id": 2}, {"id": 0}, {"id": 1}], "links": [{"source": 0, "target": 1}]}`, Want: `graph{"name":"g"}|2|0|1|2-0`},
	{Name: "positions beside text ids", Text: `{"nodes": [{"id": "a"}, {"id": "b"}], "links": [{"source": 1, "target": 0}]}`, Want: "graph|a|b|b-a"},
	{Name: "positions beside integer ids", Text: `{"nodes": [{"id": 1}, {"id": 2}], "links": [{"source": 1, "target": 0}]}`, Want: "graph|1|2|2-1", Warning: "positions"},
	{Name: "d3", Text: `{"nodes": [{"name": "a"}, {"name": "b"}], "links": [{"source": 1, "target": "a"}, {"source": {"index": 0}, "target": 0}]}`,
		Want: `graph|a{"name":"a"}|b{"name":"b"}|b-a|a-a`},
	{Name: "labels", Text: `{"nodes": [{"id": 7, "label": "A", "name": "n"}], "edges": []}`, Want: `graph|A{"label":"A","name":"n"}`},
	{Name: "keys", Text: `{"multigraph": true, "edges": [{"source": 1, "target": 2, "key": 0}, {"source": 2, "target": 1, "key": 7}]}`, Want: `graph|1|2|1-2|2-1{"key":7}`},
	{Name: "keys without the flag", Text: `{"edges": [{"source": 1, "target": 2, "key": 0}, {"source": 2, "target": 1}]}`, Want: "graph|1|2|1-2|2-1"},
	{Name: "unlisted node", Text: `{"nodes": [{"id": "a"}], "edges": [{"source": "a", "target": "b"}]}`, Want: "graph|a|b|a-b", Warning: `such as "b"`},
	{Name: "repeated node", Text: `{"nodes": [{"id": "a"}, {"id": "a", "k": 1}], "edges": []}`, Want: `graph|a{"k":1}`, Warning: "several nodes"},

	{Name: "other JSON", Text: `{"nodes": [], "arcs": []}`, Error: `line 1: the JSON has no array named "edges"`},
	{Name: "bare array", Text: `[1, 2]`, Error: "line 1: expected a node-link graph such as"},
	{Name: "no target", Text: "{\"edges\": [\n{\"source\": 1}]}", Error: `line 2: the edge has no "target"`},
	{Name: "null target", Text: "{\"edges\": [\n{\"source\": 1, \"target\": null}]}", Error: "line 2: the target is null"},
	{Name: "empty target", Text: "{\"edges\": [\n{\"source\": 1, \"target\": \"\"}\n]}", Error: `line 2: the target "" is empty`},
	{Name: "no such position", Text: "{\"nodes\": [{}], \"edges\": [\n{\"source\": 0, \"target\": 1}]}", Error: `line 2: the target "1" is neither`},
	{Name: "two edge arrays", Text: `{"edges": [{"source": 1, "target": 2}], "links": [{}]}`, Error: `line 1: there are edges in "links"`},
	{Name: "no comma", Text: "{\"a\": 1\n\"edges\": []}", Error: "line 2: expected ',' or '}'"},
	{Name: "bad escape", Text: `{"a": "\x"}`, Error: "line 1: the string"},
	{Name: "more after the end", Text: "{\"edges\": []}\n{}", Error: "line 2: expected the end"},
	{Name: "bad direction", Text: `{"directed": "yes"}`, Error: `line 1: "directed" must be`},
}

func TestTruncation(t *testing.T) {
	format.RefusesTruncation(t, `{"directed": true, "nodes": [{"id": "a\"", "l": [1.5, {}]}], "edges": [{"source": 0, "target": 0}]}`)
}

func TestLimits(t *testing.T) {
	format.Refuses(t, `{"a": `, "[", "200 levels")
	format.Refuses(t, `{"a": "`, "x", "64 MiB")
	format.Refuses(t, `{"a": [`, "1,", "64 MiB")
}

func TestIDsKeepTheirTypes(t *testing.T) {
	for _, ids := range [][]string{{"1", `"1"`, `[0,"a"]`, "2.5"}, {`"1"`, "1"}, {`"1"`, `"2"`}, {"1", "2"}} {
		nodes := `"nodes": [ {"id": ` + strings.Join(ids, `}, {"id": `) + "} ]"
		d, _, err := format.Document(t, strings.NewReader("{"+nodes+`, "edges": []}`))
		if err != nil {
			t.Fatal(err)
		}
		if text, lost := format.Text(t, d); !strings.Contains(strings.Join(strings.Fields(text), " "), nodes) || lost != "" {
			t.Errorf("%s is not in\n%s%s", nodes, text, lost)
		}
	}
}

func TestWrite(t *testing.T) {
	d := &graph.Document{
		Nodes: []graph.Node{{Name: "a", Attrs: graph.Attrs{{Name: "label", Value: "A"}, {Name: "id", Value: 1.0}}}},
		Edges: []graph.Edge{{}, {}},
	}
	const want = `{ "directed": false, "multigraph": true, "graph": {}, "commtag:names": "id", "nodes": [ {"id": "a", "label": "A", "original_id": 1.0} ], ` +
		`"edges": [ {"source": "a", "target": "a"}, {"source": "a", "target": "a"} ] }`
	text, lost := format.Text(t, d)
	if got := strings.Join(strings.Fields(text), " "); got != want || !strings.Contains(lost, `("id")`) {
		t.Errorf("\n got %s\nwant %s\n%s", got, want, lost)
	}
}

func TestSniff(t *testing.T) {
	formattest.Sniff(t, nodelink.Sniff, map[string]bool{`{"nodes":`: true, ` {"graph": {"a": 1}, "links": [`: true, "": false, `{"a": 1}`: false, "{a} {b}": false})
}
