package output

import (
	"context"
	"io"

	"github.com/commtag/commtag/formats"
)

// tableKinds hold the tags alone.
var tableKinds = Menu{
	{Name: "csv", Summary: "the node table, with commas", extensions: []string{".csv"}, nodeTable: true, write: writeTable},
	{Name: "tsv", Summary: "the node table, with tabs", extensions: []string{".tsv", ".tab"}, nodeTable: true, write: writeTable},
	{Name: "clu", Summary: "a Pajek partition", extensions: []string{".clu"}, nodeTable: true, write: writePartition},
	{Name: "parquet", Summary: "the node table, in Parquet", extensions: []string{".parquet", ".pq"}, nodeTable: true, write: writeTable},
}

func writeTable(ctx context.Context, w io.Writer, r *Result, opt formats.WriteOptions) ([]string, error) {
	return formats.WriteTable(ctx, w, r.Graph, &r.Tags, opt)
}

func writePartition(ctx context.Context, w io.Writer, r *Result, _ formats.WriteOptions) ([]string, error) {
	return nil, formats.WritePartition(ctx, w, r.Tags.Community, r.Order)
}

// tablesOf returns the kinds of a table that is not about nodes.
func tablesOf(write writeFunc) Menu {
	return Menu{
		{Name: "csv", extensions: []string{".csv"}, write: write},
		{Name: "tsv", extensions: []string{".tsv", ".tab"}, write: write},
		{Name: "parquet", extensions: []string{".parquet", ".pq"}, write: write},
	}
}
