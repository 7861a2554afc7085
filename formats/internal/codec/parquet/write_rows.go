package parquet

import (
	"reflect"

	"github.com/parquet-go/parquet-go"
	"github.com/commtag/commtag/formats/internal/attrtype"
	"github.com/commtag/commtag/formats/internal/emit"
)

// A field describes a column to be written. Values of mixed kinds are written as JSON.
type field struct {
	name string
	kind attrtype.Kind
	// list says that a cell is a list of such values, and optional that it may be null.
	list, optional bool
}

// A rowWriter writes a table row by row. The cells of a row are given in the order of
// the fields, each by one call of add or addList.
type rowWriter struct {
	out    *emit.Writer
	w      *parquet.Writer //nolint:staticcheck // the generic one needs the schema as a Go type
	fields []field
	column int
	cells  []parquet.Value // of the rows that are not yet written
	start  int             // of the current row among them
	rows   []parquet.Row
}

const (
	rowsPerGroup = 1 << 20
	rowsPerBatch = 256
)

// newRowWriter starts a file with the choices that every reader understands: plain
// values, version 1 pages and snappy.
func newRowWriter(out *emit.Writer, fields []field, metadata ...parquet.WriterOption) *rowWriter {
	root := orderedGroup{Group: parquet.Group{}}
	for _, f := range fields {
		root.Group[f.name] = f.node()
		root.fields = append(root.fields, namedNode{root.Group[f.name], f.name})
	}
	options := append(metadata, parquet.NewSchema("table", root), parquet.Compression(&parquet.Snappy),
		parquet.DataPageVersion(1), parquet.DefaultEncoding(&parquet.Plain), parquet.MaxRowsPerRowGroup(rowsPerGroup),
		parquet.CreatedBy("commtag", "1", "0")) // not the library's version, so that the same table gives the same file
	return &rowWriter{out: out, w: parquet.NewWriter(out, options...), fields: fields}
}

func (f field) node() parquet.Node {
	node := map[attrtype.Kind]parquet.Node{
		attrtype.Bool: parquet.Leaf(parquet.BooleanType), attrtype.Int: parquet.Leaf(parquet.Int64Type),
		attrtype.Float: parquet.Leaf(parquet.DoubleType), attrtype.Text: parquet.String(), attrtype.Mixed: parquet.JSON(),
	}[f.kind]
	if f.list {
		node = parquet.List(node)
	}
	if f.optional {
		node = parquet.Optional(node)
	}
	return node
}

// An orderedGroup keeps its fields in order, which a parquet.Group sorts by name.
type orderedGroup struct {
	parquet.Group
	fields []parquet.Field
}

func (g orderedGroup) Fields() []parquet.Field { return g.fields }

type namedNode struct {
	parquet.Node
	name string
}

func (n namedNode) Name() string                      { return n.name }
func (n namedNode) Value(reflect.Value) reflect.Value { return reflect.Value{} }

// add gives the next cell: a value of the field's kind, or null.
func (w *rowWriter) add(v parquet.Value) {
	level := 0
	if w.fields[w.column].optional && !v.IsNull() {
		level = 1
	}
	w.cells = append(w.cells, v.Level(0, level, w.column))
	w.column++
}

// addList gives the next cell as a list of n items.
func (w *rowWriter) addList(n int, item func(i int) parquet.Value) {
	level := 0
	if w.fields[w.column].optional {
		level = 1
	}
	if n == 0 {
		w.cells = append(w.cells, parquet.NullValue().Level(0, level, w.column))
	}
	for i := range n {
		w.cells = append(w.cells, item(i).Level(min(i, 1), level+1, w.column))
	}
	w.column++
}

func (w *rowWriter) endRow() {
	w.rows = append(w.rows, w.cells[w.start:])
	w.column, w.start = 0, len(w.cells)
	if len(w.rows) == rowsPerBatch {
		w.flush()
	}
}

func (w *rowWriter) flush() {
	_, err := w.w.WriteRows(w.rows)
	w.out.Fail(err)
	w.cells, w.start, w.rows = w.cells[:0], 0, w.rows[:0]
}

// close writes the rest of the file.
func (w *rowWriter) close() {
	w.flush()
	w.out.Fail(w.w.Close())
}
