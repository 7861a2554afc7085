package output

import (
	"context"
	"io"

	"github.com/commtag/commtag/algo/match"
	"github.com/commtag/commtag/formats"
	"github.com/commtag/commtag/graph"
)

// changesKinds say which community became which.
var changesKinds = Menu{
	{Name: "csv", extensions: []string{".csv"}, write: writeChanges},
	{Name: "tsv", extensions: []string{".tsv", ".tab"}, write: writeChanges},
	{Name: "parquet", extensions: []string{".parquet", ".pq"}, write: writeChanges},
}

func writeChanges(ctx context.Context, w io.Writer, r *Result, opt formats.WriteOptions) ([]string, error) {
	return formats.WriteChangesTable(ctx, w, r.flows(), opt)
}

func (r *Result) flows() []graph.Flow { return match.Flows(r.Previous, r.Tags.Community, r.Vanished) }
