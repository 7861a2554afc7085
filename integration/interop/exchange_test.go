package interop_test

import (
	"bytes"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/commtag/commtag/formats"
	"github.com/commtag/commtag/graph"
)

// markup are the extensions of the formats that hold node attributes.
var markup = []string{"gml", "net", "graphml", "json"}

func writeDocument(t *testing.T, d *graph.Document, path string) []string {
	t.Helper()
	var out bytes.Buffer
	warnings, err := formats.WriteDocument(t.Context(), &out, d, formats.WriteOptions{Format: filepath.Ext(path)})
	if err != nil {
		t.Fatal(err)
	}
	if err := os.WriteFile(path, out.Bytes(), 0o644); err != nil {
		t.Fatal(err)
	}
	return warnings
}

// TestExchange converts what NetworkX writes to its own format and to each of
// markup, and has NetworkX and igraph read the results.
func TestExchange(t *testing.T) {
	dir, written := t.TempDir(), 0
	runPython(t, "exchange.py", "write", dir)
	for _, class := range []string{"Graph", "DiGraph", "MultiGraph", "MultiDiGraph"} {
		for _, source := range append([]string{"edgelist", "adjlist"}, markup...) {
			path, targets := filepath.Join(dir, class+"."+source), markup
			var opt formats.ReadOptions
			if !slices.Contains(markup, source) {
				targets = append([]string{source}, markup...)
				// NetworkX's lists do not state their direction.
				if strings.Contains(class, "Di") {
					opt.Direction = formats.Directed
				}
			}
			d, _, err := formats.ReadDocumentFile(t.Context(), path, opt)
			if err != nil {
				t.Error(err)
				continue
			}
			for _, target := range targets {
				writeDocument(t, d, path+"."+target)
				written++
			}
		}
	}
	if out := string(runPython(t, "exchange.py", "check", dir)); out != fmt.Sprintf("checked %d\n", written) {
		t.Errorf("of %d files:\n%s", written, out)
	}
}

func TestTagsReachNetworkX(t *testing.T) {
	d := &graph.Document{Nodes: []graph.Node{{Name: "a"}, {Name: "b"}, {Name: "c"}}, Edges: []graph.Edge{{Target: 1}}}
	g, err := d.Graph(t.Context(), graph.WeightOptions{})
	if err != nil {
		t.Fatal(err)
	}
	tags := graph.Tags{Community: []int64{0, 1, 2}, Bridge: []bool{false, true, true}, BridgeTo: [][]int64{nil, {0}, {0, 1}}}
	if err := d.SetTags(g, tags); err != nil {
		t.Fatal(err)
	}
	dir := t.TempDir()
	for _, ext := range markup {
		path := filepath.Join(dir, "tagged."+ext)
		warnings := writeDocument(t, d, path)
		back, _, err := formats.ReadDocumentFile(t.Context(), path, formats.ReadOptions{})
		if err != nil || len(warnings) > 0 || fmt.Sprintf("%#v", back.Nodes) != fmt.Sprintf("%#v", d.Nodes) {
			t.Errorf("%s reads back as %v (%v, %v)", ext, back, err, warnings)
		}
	}
	const want = `gml [[0, 0, None], [1, 1, [0]], [2, 1, [0, 1]]]
net [['0', 'false', None], ['1', 'true', '[0]'], ['2', 'true', '[0,1]']]
graphml [[0, False, None], [1, True, '[0]'], [2, True, '[0,1]']]
json [[0, False, None], [1, True, [0]], [2, True, [0, 1]]]
`
	if got := string(runPython(t, "exchange.py", "tags", dir)); got != want {
		t.Errorf("NetworkX reads\n%swant\n%s", got, want)
	}
}
