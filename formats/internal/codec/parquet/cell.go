package parquet

import (
	"context"
	"fmt"
	"math"
	"strconv"

	"github.com/commtag/commtag/formats/internal/scan"
	"github.com/commtag/commtag/formats/internal/sink"
	"github.com/commtag/commtag/formats/internal/syntax/jsonvalue"
	"github.com/commtag/commtag/formats/internal/syntax/parquetfile"
	"github.com/commtag/commtag/formats/internal/syntax/rows"
	"github.com/commtag/commtag/internal/parts"
	"github.com/commtag/commtag/internal/value/number"
)

// cellOf spells a value as a cell of text, using buf if need be. A whole float is
// spelt as an integer, since pandas turns a column of integers into floats once one is missing.
func cellOf(v parquetfile.Value, buf []byte) rows.Cell {
	switch {
	case v.Kind == parquetfile.Null, v.Kind == parquetfile.Float && math.IsNaN(v.Float):
		return rows.Cell{}
	case v.Kind == parquetfile.Text, v.Kind == parquetfile.JSON:
		return rows.Cell{Text: v.Bytes, Quoted: true}
	case v.Kind == parquetfile.Int:
		return rows.Cell{Text: strconv.AppendInt(buf[:0], v.Int, 10)}
	case v.Kind == parquetfile.Float && v.Bytes != nil:
		return rows.Cell{Text: v.Bytes}
	case v.Kind == parquetfile.Float && number.IsWhole(v.Float):
		return rows.Cell{Text: strconv.AppendInt(buf[:0], int64(v.Float), 10)}
	}
	return rows.Cell{Text: jsonvalue.Append(buf[:0], v.Interface())}
}

// attrOf returns a value that is not null as an attribute's.
func attrOf(v parquetfile.Value) (sink.Value, error) {
	switch v.Kind {
	case parquetfile.Int:
		return sink.Int(v.Int), nil
	case parquetfile.Float:
		return sink.Float(v.Float), nil
	case parquetfile.Text:
		return sink.Text(v.Bytes), nil
	case parquetfile.JSON:
		x, err := jsonvalue.Parse(v.Bytes)
		if err != nil {
			return sink.Value{}, scan.Errorf(0, "%s is not JSON: %w", scan.Quote(v.Bytes), unplaced(err))
		}
		return sink.Any(x), nil
	}
	return sink.Any(v.Interface()), nil
}

// Text returns the whole table as CSV under a header, which counts as row 0.
func (t *Table) Text(ctx context.Context) (*rows.Text, error) {
	if t.empty != nil {
		return nil, fmt.Errorf("it has files without a byte (%s); write them again, or delete them", rows.List(t.empty))
	}
	text, row := &rows.Text{}, 0
	titles := parts.Titles(t.names)
	for _, i := range t.shown {
		text.Add(titles[i], false)
	}
	text.EndRow(row)
	buf := make([]byte, 64)
	_, err := t.each(ctx, math.MaxInt64, func(cells []parquetfile.Value) {
		for _, i := range t.shown {
			c := cellOf(cells[i], buf)
			text.Add(string(c.Text), c.Quoted && len(c.Text) > 0)
		}
		row++
		text.EndRow(row)
	})
	return text, err
}
