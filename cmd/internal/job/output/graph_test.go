package output

import (
	"testing"

	"github.com/commtag/commtag/cmd/internal/job/monitor"
	"github.com/commtag/commtag/graph"
)

func TestAnnotateSkipsNodesCreatedDuringTheRun(t *testing.T) {
	pulled := graph.Document{Nodes: []graph.Node{{Name: "b"}}}
	g, err := pulled.Graph(t.Context(), graph.WeightOptions{})
	if err != nil {
		t.Fatal(err)
	}
	m, r := monitor.New(monitor.Env{}), &Result{Graph: g, Tags: graph.Tags{Community: []int64{7}}}
	usual := func(column string) (string, bool) { return column, true }
	if err := r.Annotate(&graph.Document{Nodes: []graph.Node{{Name: "a"}, {Name: "b"}}}, usual, m); err != nil {
		t.Fatal(err)
	}
	late, known := r.Document.Nodes[0], r.Document.Nodes[1]
	if community, _ := known.Attrs.Get("community"); community != int64(7) || len(late.Attrs) > 0 || len(m.Warnings) != 1 {
		t.Errorf("got %v and %v with the warnings %q; want only b tagged, and one warning", late, known, m.Warnings)
	}
}
