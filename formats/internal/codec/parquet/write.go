package parquet

import (
	"bufio"
	"fmt"
	"strconv"
	"strings"
	"unicode/utf8"

	"github.com/commtag/commtag/formats/internal/attrtype"
	"github.com/commtag/commtag/formats/internal/ident"
	"github.com/commtag/commtag/formats/internal/loss"
	"github.com/commtag/commtag/formats/internal/syntax/jsonvalue"
	"github.com/commtag/commtag/formats/internal/syntax/parquetfile"
	"github.com/commtag/commtag/graph"
)

// The keys of the metadata in an edge table that we write.
const (
	directedKey = "commtag.directed"
	// integersKey lists the columns of floats, by number from 0, whose whole values were integers.
	integersKey = "commtag.integers"
)

var kinds = map[attrtype.Kind]parquetfile.Kind{attrtype.Bool: parquetfile.Bool, attrtype.Int: parquetfile.Int,
	attrtype.Float: parquetfile.Float, attrtype.Text: parquetfile.Text, attrtype.Mixed: parquetfile.JSON}

// WriteEdges writes the columns source and target, and one for each edge attribute.
func WriteEdges(w *bufio.Writer, d *graph.Document, lost *loss.Report) error {
	names, kind := endValues(d, lost)
	fields := []parquetfile.Field{{Name: "source", Kind: kind}, {Name: "target", Kind: kind}}
	types, place := attrtype.Columns(len(d.Edges), func(i int) graph.Attrs { return d.Edges[i].Attrs })
	if err := checkFilled(d, len(types)); err != nil {
		return err
	}
	renamer := loss.NewRenamer(fitName, lost, loss.Respelled).WithEdges(d)
	var integers []string
	for _, c := range types {
		if both, distinct := c.IntsAmongFloats(); distinct {
			integers = append(integers, strconv.Itoa(len(fields)))
		} else if both {
			lost.Add("the difference between integers and floats in one column", c.Name)
		}
		if c.HasNull {
			lost.Add("the difference between null and no value", c.Name)
		}
		kind, lists := c.Kind()
		fields = append(fields, parquetfile.Field{Name: renamer.Name(c.Name), Kind: kinds[kind], List: lists, Optional: true})
	}
	out := parquetfile.NewWriter(w, fields, directedKey, strconv.FormatBool(d.Directed), integersKey, strings.Join(integers, " "))
	values := make([]any, len(types))
	for _, e := range d.Edges {
		if d.Nodes[e.Source].Name == "" || d.Nodes[e.Target].Name == "" {
			continue
		}
		out.Add(names[e.Source])
		out.Add(names[e.Target])
		clear(values)
		for _, a := range e.Attrs {
			values[place[a.Name]] = a.Value
		}
		for i, value := range values {
			f := fields[2+i]
			if list, ok := value.([]any); ok && f.List {
				out.AddList(len(list), func(j int) parquetfile.Value { return valueOf(list[j], f.Kind, lost) })
			} else {
				out.Add(valueOf(value, f.Kind, lost))
			}
		}
		if err := out.EndRow(); err != nil {
			return err
		}
	}
	return out.Close()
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

// fitName avoids the names that would be read as an end, or as no name at all.
func fitName(name string) string {
	if name == "" || strings.HasPrefix(name, "__") {
		return "unnamed" + name
	}
	return loss.Avoiding("source", "target")(strings.ToValidUTF8(name, "\uFFFD"))
}

// endValues returns the nodes' names, as integers if all are.
func endValues(d *graph.Document, lost *loss.Report) ([]parquetfile.Value, parquetfile.Kind) {
	lost.EdgesOnly(d)
	kind, names := parquetfile.Int, make([]parquetfile.Value, len(d.Nodes))
	if !ident.HasIntegerNames(d) {
		kind = parquetfile.Text
	}
	for v, node := range d.Nodes {
		if n, _ := graph.ParseKey(node.Name).Int(); kind == parquetfile.Int {
			names[v] = intValue(n)
		} else {
			names[v] = textValue(node.Name, lost)
		}
	}
	return names, kind
}

func valueOf(value any, kind parquetfile.Kind, lost *loss.Report) parquetfile.Value {
	if value != nil && kind == parquetfile.JSON {
		return parquetfile.Value{Kind: kind, Bytes: jsonvalue.Append(nil, value)}
	}
	switch x := value.(type) {
	case bool:
		return boolValue(x)
	case int64:
		return parquetfile.Value{Kind: kind, Int: x, Float: float64(x)}
	case float64:
		return parquetfile.Value{Kind: kind, Float: x}
	case string:
		return textValue(x, lost)
	}
	return parquetfile.Value{}
}

func intValue(n int64) parquetfile.Value { return parquetfile.Value{Kind: parquetfile.Int, Int: n} }

func boolValue(b bool) parquetfile.Value {
	if b {
		return parquetfile.Value{Kind: parquetfile.Bool, Int: 1}
	}
	return parquetfile.Value{Kind: parquetfile.Bool}
}

func textValue(text string, lost *loss.Report) parquetfile.Value {
	if !utf8.ValidString(text) {
		lost.Add("invalid UTF-8, which became U+FFFD")
		text = strings.ToValidUTF8(text, "\uFFFD")
	}
	return parquetfile.Value{Kind: parquetfile.Text, Bytes: []byte(text)}
}
