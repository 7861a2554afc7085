package pajek

import (
	"math"
	"math/big"
	"slices"
	"strconv"
	"strings"
	"unicode/utf8"

	"github.com/commtag/commtag/formats/internal/emit"
	"github.com/commtag/commtag/formats/internal/ident"
	"github.com/commtag/commtag/formats/internal/syntax/jsonvalue"
	"github.com/commtag/commtag/formats/internal/syntax/xmlscan"
	"github.com/commtag/commtag/graph"
)

// Write writes d as a Pajek network with each node's name as its label. What
// Pajek has no place for follows as pairs of a name and a value, as in NetworkX.
func Write(w *emit.Writer, d *graph.Document) {
	for _, a := range d.Attrs {
		if name, ok := a.Value.(string); ok && a.Name == "name" && name != "" {
			w.Printf("*Network %s\n", appendTitle(nil, name))
		} else {
			w.Lost.Add("graph attributes", a.Name)
		}
	}
	ident.ReportDropped(d, w.Lost)
	w.Printf("*Vertices %d\n", len(d.Nodes))
	for v, n := range emit.Each(w, d.Nodes) {
		w.Int(int64(v) + 1)
		w.Buf = appendVertex(w.Buf, n)
	}
	writeEdges(w, d)
}

var sections = map[bool]string{true: "*Arcs\n", false: "*Edges\n"}

// writeEdges keeps the edges in order, so a mixed graph may change section often.
// It begins and ends with the graph's own direction, as NetworkX believes the
// first section and igraph the last.
func writeEdges(w *emit.Writer, d *graph.Document) {
	mixed, directed := ident.HasArcs(d), d.Directed
	w.Put(sections[directed])
	for _, e := range emit.Each(w, d.Edges) {
		if mixed && directed == ident.IsUndirected(e) {
			directed = !directed
			w.Put(sections[directed])
		}
		if directed != d.Directed {
			e.Attrs = slices.Clone(e.Attrs)
			e.Attrs.Delete(ident.DirectedAttr)
		}
		w.Buf = appendEdge(w.Buf, e)
	}
	if directed != d.Directed {
		w.Put(sections[d.Directed])
	}
}

func appendVertex(line []byte, n graph.Node) []byte {
	line = appendQuoted(append(line, ' '), n.Name)
	x, _ := n.Attrs.Get("x")
	y, _ := n.Attrs.Get("y")
	z, _ := n.Attrs.Get("z")
	shape, _ := n.Attrs.Get("shape")
	var placed []string
	switch {
	case len(n.Attrs) == 0:
	case isFinite(x) && isFinite(y):
		line, placed = appendNumbers(line, x, y), []string{"x", "y"}
		// NetworkX would take z for the shape, and so misread the options.
		if len(n.Attrs) == 3 && isFinite(z) {
			line, placed = appendNumbers(line, z), []string{"x", "y", "z"}
		}
	default:
		line = append(line, " "+noCoordinate+" "+noCoordinate...)
	}
	if others := len(n.Attrs) - len(placed); others > 0 {
		name, _ := shape.(string)
		if isShape([]byte(name)) && (name != defaultShape || others == 1) {
			placed = append(placed, "shape")
		} else {
			name = defaultShape
		}
		line = append(append(line, ' '), name...)
	}
	return appendOptions(line, n.Attrs, placed...)
}

func appendEdge(line []byte, e graph.Edge) []byte {
	line = strconv.AppendInt(line, int64(e.Source)+1, 10)
	line = strconv.AppendInt(append(line, ' '), int64(e.Target)+1, 10)
	if weight, _ := e.Attrs.Get(weightAttr); isFinite(weight) {
		return appendOptions(appendNumbers(line, weight), e.Attrs, weightAttr)
	}
	if len(e.Attrs) > 0 {
		line = append(line, " "+noWeight...)
	}
	return appendOptions(line, e.Attrs)
}

func isFinite(value any) bool {
	switch x := value.(type) {
	case int64, *big.Int:
		return true
	case float64:
		return !math.IsNaN(x) && !math.IsInf(x, 0)
	}
	return false
}

func appendNumbers(line []byte, numbers ...any) []byte {
	for _, x := range numbers {
		line = jsonvalue.Append(append(line, ' '), x)
	}
	return line
}

// appendOptions ends the line with the attributes that have not been placed.
func appendOptions(line []byte, attrs graph.Attrs, placed ...string) []byte {
	for _, a := range attrs {
		if slices.Contains(placed, a.Name) {
			continue
		}
		line = append(line, ' ')
		// igraph insists on a number after such an option, unless it is quoted.
		if isBare(a.Name) && (isFinite(a.Value) || !takesNumber(strings.ToLower(a.Name))) {
			line = append(line, a.Name...)
		} else {
			line = appendQuoted(line, a.Name)
		}
		line = append(line, ' ')
		switch x := a.Value.(type) {
		case string:
			line = appendQuoted(line, x)
		case []any, graph.Attrs:
			line = appendEscaped(line, jsonvalue.Spell(x), " \"'\\")
		default:
			line = jsonvalue.Append(line, x)
		}
	}
	return append(line, '\n')
}

func isBare(name string) bool {
	return name != "" && !isDigit(name[0]) && !strings.ContainsFunc(name, func(r rune) bool {
		return r >= utf8.RuneSelf || r != '_' && !isDigit(byte(r)) && (r|0x20 < 'a' || r|0x20 > 'z')
	})
}

func appendQuoted(line []byte, s string) []byte {
	return append(appendEscaped(append(line, '"'), s, `"`), '"')
}

func appendTitle(line []byte, s string) []byte {
	if strings.TrimSpace(s) != s {
		return appendQuoted(line, s)
	}
	return appendEscaped(line, s, `"`)
}

// appendEscaped writes as references the characters in special, and those that
// a reader would take for the end of the line or the start of an escape.
func appendEscaped(line []byte, s, special string) []byte {
	for i, r := range s {
		next := s[i+1:]
		switch {
		case r < ' ' && r != '\t', strings.ContainsRune(special, r),
			r == '&' && strings.HasPrefix(next, "#"),
			r == '\\' && (next == "" || next[0] == 'n' || next[0] == '\\'):
			line = xmlscan.AppendReference(line, r)
		default:
			line = utf8.AppendRune(line, r)
		}
	}
	return line
}
