package python

import (
	"bufio"
	"fmt"
	"slices"
	"strconv"

	"github.com/commtag/commtag/formats/internal/codec/nodelink"
	"github.com/commtag/commtag/formats/internal/ident"
	"github.com/commtag/commtag/formats/internal/loss"
	"github.com/commtag/commtag/formats/internal/syntax/jsonvalue"
	"github.com/commtag/commtag/graph"
	"github.com/commtag/commtag/internal/value/column"
)

// Write writes d with its nodes as [id, attributes] and its edges as [position, position,
// attributes], so that no name of an attribute is reserved. "keyed" says that the
// attribute "key" is NetworkX's edge key.
func Write(w *bufio.Writer, d *graph.Document, _ *loss.Report) error {
	multigraph := ident.IsMultigraph(d)
	fmt.Fprintf(w, `{"directed":%t,"multigraph":%t,"keyed":%t,"graph":%s,"nodes":`,
		d.Directed, multigraph, multigraph && ident.KeysUsable(d), jsonvalue.Append(nil, d.Attrs))
	ids := nodelink.IDs(d)
	writeList(w, len(d.Nodes), func(text []byte, v int) []byte {
		text = append(append(append(text, '['), ids[v]...), ',')
		return append(jsonvalue.Append(text, withID(d.Nodes[v], ids[v])), ']')
	})
	_, _ = w.WriteString(`,"edges":`)
	writeList(w, len(d.Edges), func(text []byte, i int) []byte {
		e := d.Edges[i]
		return append(jsonvalue.Append(fmt.Appendf(text, "[%d,%d,", e.Source, e.Target), e.Attrs), ']')
	})
	return w.WriteByte('}')
}

// withID keeps the file's own id of a node that its label names. Mere numbers are not worth keeping.
func withID(n graph.Node, written []byte) graph.Attrs {
	id, isText := n.ID.(string)
	_, taken := n.Attrs.Get(ident.ByID)
	if !isText || taken || slices.Equal(jsonvalue.AppendString(nil, id), written) {
		return n.Attrs
	}
	return append(slices.Clip(n.Attrs), graph.Attr{Name: ident.ByID, Value: id})
}

// WriteColumns writes a table as an object with a list for each column.
func WriteColumns(w *bufio.Writer, columns []column.Column, rows int) error {
	_ = w.WriteByte('{')
	for i, c := range columns {
		if i > 0 {
			_ = w.WriteByte(',')
		}
		_, _ = w.Write(append(jsonvalue.AppendString(nil, c.Title), ':'))
		writeList(w, rows, func(text []byte, row int) []byte { return appendCell(text, &c, row) })
	}
	return w.WriteByte('}')
}

func appendCell(text []byte, c *column.Column, row int) []byte {
	if c.Key != nil {
		n, name, isText := c.Key(row)
		if isText {
			return jsonvalue.AppendString(text, name)
		}
		return strconv.AppendInt(text, n, 10)
	}
	value := c.Value(row)
	if value == nil && (c.Ints != nil || c.Texts != nil) {
		return append(text, "[]"...)
	}
	return jsonvalue.Append(text, value)
}

// writeList stops at an error. w keeps it, so that in this file only the last write needs a check.
func writeList(w *bufio.Writer, n int, appendItem func(text []byte, i int) []byte) {
	_ = w.WriteByte('[')
	for i := range n {
		if i > 0 {
			_ = w.WriteByte(',')
		}
		if _, err := w.Write(appendItem(w.AvailableBuffer(), i)); err != nil {
			return
		}
	}
	_ = w.WriteByte(']')
}
