package output

import (
	"context"
	"io"
	"slices"

	"github.com/commtag/commtag/cmd/internal/job/exit"
	"github.com/commtag/commtag/config"
	"github.com/commtag/commtag/formats"
	"github.com/commtag/commtag/graph"
)

// PlanBenchmark plans the outputs of a generated graph, and the table of its
// planted communities if truthPath is not empty.
func PlanBenchmark(j config.Job, truthPath string) (Files, error) {
	if len(j.Outputs) == 0 {
		return nil, exit.Usagef("name the file to write with -o FILE, or use -o - for standard output")
	}
	outs, err := Graphs.Plan(j.Outputs, j.To, j.RawCells)
	if err != nil {
		return nil, err
	}
	for _, o := range outs {
		if holdsTags(o) {
			o.kind.write = writePlanted
		}
	}
	if truthPath == "" {
		return outs, nil
	}
	return outs.withTable(tableKinds, "--truth-output "+truthPath, truthPath, j.RawCells)
}

// HoldTags reports whether some file has room for node attributes.
func (outs Files) HoldTags() bool { return slices.ContainsFunc(outs, holdsTags) }

func holdsTags(o *File) bool {
	f, err := formats.Lookup(o.kind.Name)
	return err == nil && f.NodeAttrs
}

// writePlanted tags a copy of the nodes, so that an edge list of the same run
// has no attributes to warn of dropping.
func writePlanted(ctx context.Context, w io.Writer, r *Result, opt formats.WriteOptions) ([]string, error) {
	doc := graph.Document{Nodes: slices.Clone(r.Document.Nodes), Edges: r.Document.Edges}
	if err := doc.SetTags(r.Graph, r.Tags); err != nil {
		return nil, err
	}
	return formats.WriteDocument(ctx, w, &doc, opt)
}
