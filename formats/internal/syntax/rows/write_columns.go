package rows

import (
	"cmp"
	"io"
	"math"
	"strconv"
	"strings"

	"github.com/commtag/commtag/internal/collect/lists"
	"github.com/commtag/commtag/internal/value/column"
)

// WriteColumns writes the titles and n rows. A list of
// integers is joined by spaces, and one of texts by semicolons.
func (s *Speller) WriteColumns(w io.Writer, columns []column.Column, n int) error {
	const bytesPerWrite = 4096
	titles := lists.Map(columns, func(c column.Column) string { return c.Title })
	buf := []byte(strings.Join(titles, string(s.Separator)) + "\n")
	var ints []int64
	for row := range n {
		for i := range columns {
			switch c := &columns[i]; {
			case c.Key != nil:
				if number, text, isText := c.Key(row); isText {
					buf = s.Append(buf, text, false)
				} else {
					buf = strconv.AppendInt(buf, number, 10)
				}
			case c.Int != nil:
				if x := c.Int(row); x != column.None || !c.Optional {
					buf = strconv.AppendInt(buf, x, 10)
				}
			case c.Bool != nil:
				buf = strconv.AppendBool(buf, c.Bool(row))
			case c.Ints != nil:
				ints = c.Ints(ints[:0], row)
				buf = appendInts(buf, ints)
			case c.Float != nil:
				buf = appendFloat(buf, c.Float(row), cmp.Or(c.Decimals, 4))
			case c.Texts != nil:
				buf = s.Append(buf, strings.Join(c.Texts(row), "; "), false)
			case c.Text(row) != "":
				buf = s.Append(buf, c.Text(row), false)
			}
			buf = append(buf, s.Separator)
		}
		buf[len(buf)-1] = '\n'
		if len(buf) >= bytesPerWrite {
			if _, err := w.Write(buf); err != nil {
				return err
			}
			buf = buf[:0]
		}
	}
	_, err := w.Write(buf)
	return err
}

// appendFloat appends nothing for NaN. It spells the number by way of an integer where that is
// exact, since strconv is slow at a fixed number of decimals.
func appendFloat(buf []byte, x float64, decimals int) []byte {
	if math.IsNaN(x) {
		return buf
	}
	if tenths := math.Round(10 * x); decimals == 1 && 0 <= x && x < 1e14 && tenths/10 == x {
		return append(strconv.AppendInt(buf, int64(tenths)/10, 10), '.', byte('0'+int64(tenths)%10))
	}
	return strconv.AppendFloat(buf, x, 'f', decimals, 64)
}

func appendInts(buf []byte, ints []int64) []byte {
	for i, x := range ints {
		if i > 0 {
			buf = append(buf, ' ')
		}
		buf = strconv.AppendInt(buf, x, 10)
	}
	return buf
}
