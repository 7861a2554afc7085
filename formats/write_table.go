package formats

import (
	"context"
	"errors"
	"fmt"
	"io"

	"github.com/commtag/commtag/formats/internal/codec/parquet"
	"github.com/commtag/commtag/formats/internal/codec/python"
	"github.com/commtag/commtag/formats/internal/emit"
	"github.com/commtag/commtag/graph"
	"github.com/commtag/commtag/internal/value/column"
)

// WriteTable writes the node table: the header node,community,bridge,bridgeTo,
// and a row for each node of g in node order. With levels, the column
// communities lists them, joined by spaces. Any scores come last, as bridgeScore and innerShare.
func WriteTable(ctx context.Context, w io.Writer, g *graph.Graph, tags *graph.Tags, opt WriteOptions) (warnings []string, err error) {
	if g == nil || tags == nil {
		return nil, errors.New("a node table needs a graph and its tags")
	}
	if err := tags.Check(g.Order()); err != nil {
		return nil, err
	}
	node := column.Column{Title: "node", Key: func(v int) (int64, string, bool) {
		key := g.Key(v)
		if n, ok := key.Int(); ok {
			return n, "", false
		}
		return 0, key.String(), true
	}}
	columns := append([]column.Column{node}, column.OfNodes(column.Tags(*tags))...)
	return writeColumns(ctx, w, "node table", columns, g.Order(), opt)
}

// A CommunityRow is one row of the community table, with a field for each column:
//
//	Community     int64
//	Level         int
//	Parent        int64    // graph.NoCommunity if it lies in no larger one
//	Size          int
//	InnerShare    float64
//	Top           []string // the best-connected members
//	Fingerprint   int64
//	Change        string   // "new", "changed" or "same", against an earlier result
//	CoarsestLevel int
//	Main          bool
//	Keywords      []string // from measure.Keywords; nil in every row leaves the column out
//
// measure.Describe works out and explains most of these values.
type CommunityRow = column.CommunityRow

// WriteCommunityTable writes a table with a row for each community.
func WriteCommunityTable(ctx context.Context, w io.Writer, table []CommunityRow, opt WriteOptions) (warnings []string, err error) {
	return writeColumns(ctx, w, "community table", column.OfCommunities(table), len(table), opt)
}

// writeColumns writes a table of n rows. what names it in an error.
func writeColumns(ctx context.Context, w io.Writer, what string, columns []column.Column, n int, opt WriteOptions) ([]string, error) {
	c, err := opt.codec()
	if err != nil {
		return nil, err
	}
	columns = column.Present(columns)
	out := emit.NewWriter(ctx, w, opt.Progress)
	switch {
	case c.separator != 0:
		c.speller(opt).WriteColumns(out, columns, n)
	case c.Name == "parquet":
		parquet.WriteColumns(out, columns, n)
	case c.Name == python.Name:
		python.WriteColumns(out, columns, n)
	default:
		return nil, fmt.Errorf("a %s is csv, tsv or parquet, not %s", what, c.Name)
	}
	return c.finish(ctx, out)
}
