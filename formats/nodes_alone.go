package formats

import (
	"bytes"
	"cmp"
	"io"
	"slices"

	"github.com/commtag/commtag/formats/internal/guess/columns"
	"github.com/commtag/commtag/formats/internal/sink"
	"github.com/commtag/commtag/formats/internal/syntax/jsonrows"
	"github.com/commtag/commtag/formats/internal/syntax/rows"
	"github.com/commtag/commtag/internal/remedy"
	"github.com/commtag/commtag/internal/value/words"
)

// layoutNodes is the layout of a table that has a row for each node, and no edges.
const layoutNodes = "nodes"

var tableFormats = []string{"edgelist", "ncol", "csv", "tsv", "parquet", "xlsx", jsonRows}

// listsNodes reports whether a source is to be read as a table of nodes. A table of edges has no
// attributes of nodes. So it is one if it has a column to compare nodes by, and none for the ends of edges.
func listsNodes(src *source, c *codec, opt ReadOptions) bool {
	if opt.Layout != "" || len(opt.SimilarBy) == 0 {
		return opt.Layout == layoutNodes
	}
	if !slices.Contains(tableFormats, c.Name) || len(opt.Nodes) > 0 || opt.SourceColumn+opt.TargetColumn != "" {
		return false
	}
	titles := src.titles(opt)
	if _, _, named := columns.NamedEnds(titles); named {
		return false
	}
	return slices.ContainsFunc(opt.SimilarBy, func(setting string) bool {
		name, _ := words.CutKind(setting)
		return slices.Contains(titles, name)
	})
}

// titles returns the first row of a table. It leaves any fault to the reading proper.
func (src *source) titles(opt ReadOptions) (titles []string) {
	first := func(r io.Reader, o rows.Options) error {
		if _, sample, err := rows.Open(r, rows.Hints{Options: o}); err == nil && len(sample.Rows) > 0 {
			titles = sample.Rows[0].Texts()
		}
		return nil
	}
	text := textOptions(opt).Options
	switch {
	case src.table != nil:
		return src.table.Names()
	case src.workbook != nil:
		_ = src.withText(text, nodeSheet, first)
	case sniffJSONRows(src.head):
		start, _, _ := jsonrows.Text(bytes.NewReader(src.head)) // The head may end within a row.
		_ = first(start.Reader(), start.Options(text))
	default:
		_ = first(bytes.NewReader(src.head), text)
	}
	return titles
}

// readNodesAlone reads the main source as a table of nodes.
func readNodesAlone(src *source, c *codec, s *sink.Sink, opt ReadOptions) error {
	if !slices.Contains(tableFormats, c.Name) {
		return remedy.Errorf("%s is for tables, and this is %s; leave it out", remedy.Layout.To(layoutNodes), c.Name)
	}
	src.name = cmp.Or(opt.Name, "the table")
	s.Reading.Layout = layoutNodes
	text := textOptions(opt)
	text.Header = !text.NoHeader
	return readNodeRows(src, s, opt, text)
}
