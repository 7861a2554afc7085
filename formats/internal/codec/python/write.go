package python

import (
	"slices"
	"strconv"

	"github.com/commtag/commtag/formats/internal/codec/nodelink"
	"github.com/commtag/commtag/formats/internal/emit"
	"github.com/commtag/commtag/formats/internal/ident"
	"github.com/commtag/commtag/formats/internal/syntax/jsonvalue"
	"github.com/commtag/commtag/graph"
	"github.com/commtag/commtag/internal/value/column"
)

// Write writes d with its nodes as [id, attributes] and its edges as [position, position,
// attributes], so that no name of an attribute is reserved. "keyed" says that the
// attribute "key" is NetworkX's edge key.
func Write(w *emit.Writer, d *graph.Document) {
	multigraph := ident.IsMultigraph(d)
	w.Printf(`{"directed":%t,"multigraph":%t,"keyed":%t,"graph":%s,"nodes":[`,
		d.Directed, multigraph, multigraph && ident.KeysUsable(d), jsonvalue.Spell(d.Attrs))
	ids := nodelink.IDs(d)
	for v := range w.Range(len(d.Nodes), ",") {
		w.Put("[", ids[v], ",")
		w.Buf = append(jsonvalue.Append(w.Buf, withID(d.Nodes[v], ids[v])), ']')
	}
	w.Put(`],"edges":[`)
	for i := range w.Range(len(d.Edges), ",") {
		e := d.Edges[i]
		w.Printf("[%d,%d,", e.Source, e.Target)
		w.Buf = append(jsonvalue.Append(w.Buf, e.Attrs), ']')
	}
	w.Put("]}")
}

// withID keeps the file's own id of a node that its label names. Mere numbers are not worth keeping.
func withID(n graph.Node, written string) graph.Attrs {
	id, isText := n.ID.(string)
	_, taken := n.Attrs.Get(ident.ByID)
	if !isText || taken || string(jsonvalue.AppendString(nil, id)) == written {
		return n.Attrs
	}
	return append(slices.Clip(n.Attrs), graph.Attr{Name: ident.ByID, Value: id})
}

// WriteColumns writes a table as an object with a list for each column.
func WriteColumns(w *emit.Writer, columns []column.Column, rows int) {
	w.Put("{")
	for i := range w.Range(len(columns), ",") {
		w.Printf("%q:[", columns[i].Title)
		for row := range w.Range(rows, ",") {
			w.Buf = appendCell(w.Buf, &columns[i], row)
		}
		w.Put("]")
	}
	w.Put("}")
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
