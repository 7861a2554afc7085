package formats

import (
	"context"
	"io"

	"github.com/commtag/commtag/graph"
	"github.com/commtag/commtag/internal/value/column"
)

// WriteChangesTable writes the flows that match.Flows counts, as a table with the
// columns from, to and nodes. graph.NoCommunity becomes an empty cell.
func WriteChangesTable(ctx context.Context, w io.Writer, flows []graph.Flow, opt WriteOptions) (warnings []string, err error) {
	columns := []column.Column{
		{Title: "from", Optional: true, Int: func(i int) int64 { return flows[i].From }},
		{Title: "to", Optional: true, Int: func(i int) int64 { return flows[i].To }},
		{Title: "nodes", Int: func(i int) int64 { return int64(flows[i].Nodes) }},
	}
	return writeColumns(ctx, w, "table of changes", columns, len(flows), opt)
}
