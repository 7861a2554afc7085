package parquet

import (
	"io"
	"strconv"

	"github.com/commtag/commtag/formats/internal/loss"
	"github.com/commtag/commtag/formats/internal/syntax/parquetfile"
	"github.com/commtag/commtag/internal/collect/lists"
	"github.com/commtag/commtag/internal/value/column"
)

// WriteColumns writes a table of n rows. A node's name is always text.
func WriteColumns(w io.Writer, columns []column.Column, n int, lost *loss.Report) error {
	out := parquetfile.NewWriter(w, lists.Map(columns, fieldOf))
	var ints []int64
	for row := range n {
		for i := range columns {
			switch c := &columns[i]; {
			case c.Key != nil:
				number, text, isText := c.Key(row)
				if !isText {
					text = strconv.FormatInt(number, 10)
				}
				out.Add(textValue(text, lost))
			case c.Int != nil:
				if x := c.Int(row); x != column.None || !c.Optional {
					out.Add(intValue(x))
				} else {
					out.Add(parquetfile.Value{})
				}
			case c.Bool != nil:
				out.Add(boolValue(c.Bool(row)))
			case c.Ints != nil:
				ints = c.Ints(ints[:0], row)
				out.AddList(len(ints), func(j int) parquetfile.Value { return intValue(ints[j]) })
			case c.Float != nil:
				out.Add(parquetfile.Value{Kind: parquetfile.Float, Float: c.Float(row)})
			case c.Texts != nil:
				texts := c.Texts(row)
				out.AddList(len(texts), func(j int) parquetfile.Value { return textValue(texts[j], lost) })
			default:
				out.Add(textValue(c.Text(row), lost))
			}
		}
		if err := out.EndRow(); err != nil {
			return err
		}
	}
	return out.Close()
}

func fieldOf(c column.Column) parquetfile.Field {
	field := parquetfile.Field{Name: c.Title, Kind: parquetfile.Text, Optional: c.Optional, List: c.Ints != nil || c.Texts != nil}
	switch {
	case c.Int != nil || c.Ints != nil:
		field.Kind = parquetfile.Int
	case c.Bool != nil:
		field.Kind = parquetfile.Bool
	case c.Float != nil:
		field.Kind = parquetfile.Float
	}
	return field
}
