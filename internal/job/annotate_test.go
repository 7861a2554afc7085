package job

import (
	"testing"

	"github.com/commtag/commtag/graph"
)

func TestAnnotateSkipsNodesCreatedDuringTheRun(t *testing.T) {
	pulled := graph.Document{Nodes: []graph.Node{{Name: "b"}}}
	g, err := pulled.Graph(t.Context(), graph.WeightOptions{})
	if err != nil {
		t.Fatal(err)
	}
	r := &run{monitor: newMonitor(Env{}), result: result{input: &input{graph: g}, tags: graph.Tags{Community: []int64{7}}}}
	if err := r.annotate(&graph.Document{Nodes: []graph.Node{{Name: "a"}, {Name: "b"}}}); err != nil {
		t.Fatal(err)
	}
	late, known := r.document.Nodes[0], r.document.Nodes[1]
	if community, _ := known.Attrs.Get("community"); community != int64(7) || len(late.Attrs) > 0 || len(r.warnings) != 1 {
		t.Errorf("got %v and %v with the warnings %q; want only b tagged, and one warning", late, known, r.warnings)
	}
}
