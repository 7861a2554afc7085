package parquet

import (
	"fmt"
	"strconv"
	"strings"
	"unicode/utf8"

	"github.com/parquet-go/parquet-go"
	"github.com/commtag/commtag/formats/internal/attrtype"
	"github.com/commtag/commtag/formats/internal/emit"
	"github.com/commtag/commtag/formats/internal/ident"
	"github.com/commtag/commtag/formats/internal/loss"
	"github.com/commtag/commtag/formats/internal/syntax/jsonvalue"
	"github.com/commtag/commtag/graph"
	"github.com/commtag/commtag/internal/collect/lists"
)

// The keys of the metadata in an edge table that we write.
const (
	directedKey = "commtag.directed"
	// integersKey lists the columns of floats, by number from 0, whose whole values were integers.
	integersKey = "commtag.integers"
)

// WriteEdges writes the columns source and target, and one for each edge attribute.
func WriteEdges(w *emit.Writer, d *graph.Document) {
	names, kind := endValues(d, w.Lost)
	fields := []field{{name: "source", kind: kind}, {name: "target", kind: kind}}
	types, place := attrtype.Columns(len(d.Edges), func(i int) graph.Attrs { return d.Edges[i].Attrs })
	if err := checkFilled(d, len(types)); err != nil {
		w.Fail(err)
		return
	}
	renamer := w.Lost.Renamer(fitName, "source", "target").WithEdges(d)
	var integers []string
	for _, c := range types {
		if both, distinct := c.IntsAmongFloats(); distinct {
			integers = append(integers, strconv.Itoa(len(fields)))
		} else if both {
			w.Lost.Add("the difference between integers and floats in one column", c.Name)
		}
		if c.HasNull {
			w.Lost.Add("the difference between null and no value", c.Name)
		}
		kind, lists := c.Kind()
		fields = append(fields, field{name: renamer.Name(c.Name), kind: kind, list: lists, optional: true})
	}
	out := newRowWriter(w, fields, parquet.KeyValueMetadata(directedKey, strconv.FormatBool(d.Directed)),
		parquet.KeyValueMetadata(integersKey, strings.Join(integers, " ")))
	values := make([]any, len(types))
	for _, e := range emit.Each(w, d.Edges) {
		if d.Nodes[e.Source].Name == "" || d.Nodes[e.Target].Name == "" {
			continue
		}
		out.add(names[e.Source])
		out.add(names[e.Target])
		clear(values)
		for _, a := range e.Attrs {
			values[place[a.Name]] = a.Value
		}
		for i, value := range values {
			f := fields[2+i]
			if list, ok := value.([]any); ok && f.list {
				out.addList(len(list), func(j int) parquet.Value { return valueOf(list[j], f.kind, w.Lost) })
			} else {
				out.add(valueOf(value, f.kind, w.Lost))
			}
		}
		out.endRow()
	}
	out.close()
}

// checkFilled refuses a large table of nearly nothing but nulls. Every edge has a cell in every
// column, so edges that each have an attribute of their own would take quadratic time.
func checkFilled(d *graph.Document, columns int) error {
	const fewCells, cellsPerValue = 1 << 22, 256
	values := int64(len(d.Edges))
	for _, e := range d.Edges {
		values += int64(len(e.Attrs))
	}
	if cells := int64(len(d.Edges)) * int64(columns); cells > max(fewCells, cellsPerValue*values) {
		return fmt.Errorf("the %d edges have %d different attributes, so nearly all cells of a Parquet table would be empty; "+
			"write a format without columns, such as JSON or GraphML", len(d.Edges), columns)
	}
	return nil
}

// fitName avoids the names that would be read as no name at all.
func fitName(name string) string {
	if name == "" || strings.HasPrefix(name, "__") {
		return "unnamed" + name
	}
	return strings.ToValidUTF8(name, "\uFFFD")
}

// endValues returns the nodes' names, as integers if all are.
func endValues(d *graph.Document, lost *loss.Report) ([]parquet.Value, attrtype.Kind) {
	lost.EdgesOnly(d)
	if !ident.HasIntegerNames(d) {
		return lists.Map(d.Nodes, func(node graph.Node) parquet.Value { return textValue(node.Name, lost) }), attrtype.Text
	}
	return lists.Map(d.Nodes, func(node graph.Node) parquet.Value {
		n, _ := graph.ParseKey(node.Name).Int()
		return parquet.Int64Value(n)
	}), attrtype.Int
}

func valueOf(value any, kind attrtype.Kind, lost *loss.Report) parquet.Value {
	if value != nil && kind == attrtype.Mixed {
		return parquet.ByteArrayValue(jsonvalue.Append(nil, value))
	}
	switch x := value.(type) {
	case bool:
		return parquet.BooleanValue(x)
	case int64:
		if kind == attrtype.Float {
			return parquet.DoubleValue(float64(x))
		}
		return parquet.Int64Value(x)
	case float64:
		return parquet.DoubleValue(x)
	case string:
		return textValue(x, lost)
	}
	return parquet.NullValue()
}

func textValue(text string, lost *loss.Report) parquet.Value {
	if !utf8.ValidString(text) {
		lost.Add("invalid UTF-8, which became U+FFFD")
		text = strings.ToValidUTF8(text, "\uFFFD")
	}
	return parquet.ByteArrayValue([]byte(text))
}
