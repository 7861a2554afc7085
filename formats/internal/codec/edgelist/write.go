package edgelist

import (
	"bufio"
	"fmt"
	"math/big"
	"slices"
	"strings"

	"github.com/commtag/commtag/formats/internal/guess/foreign"
	"github.com/commtag/commtag/formats/internal/loss"
	"github.com/commtag/commtag/formats/internal/syntax/pyliteral"
	"github.com/commtag/commtag/formats/internal/syntax/rows"
	"github.com/commtag/commtag/graph"
	"github.com/commtag/commtag/internal/value/lazy"
)

// WriteDicts writes NetworkX's default form, "u v {dict}". If no edge has
// attributes, the dicts are left out. A comment marks a directed graph.
func WriteDicts(w *bufio.Writer, d *graph.Document, lost *loss.Report) error {
	if d.Directed {
		fmt.Fprintln(w, "# Directed graph")
	}
	hasAttrs := slices.ContainsFunc(d.Edges, func(e graph.Edge) bool { return len(e.Attrs) > 0 })
	return writePlain(w, d, lost, func(buf []byte, attrs graph.Attrs) []byte {
		if hasAttrs {
			buf = pyliteral.AppendDict(append(buf, ' '), attrs)
		}
		return buf
	})
}

// WriteWeighted writes "u v weight", or "u v" for an edge without a weight.
// This is NCOL, which has no comments and so no direction.
func WriteWeighted(w *bufio.Writer, d *graph.Document, lost *loss.Report) error {
	if d.Directed {
		lost.Add("direction")
	}
	return writePlain(w, d, lost, func(buf []byte, attrs graph.Attrs) []byte {
		lost.Attrs("edge attributes", attrs, "weight")
		if weight, ok := attrs.Get("weight"); ok {
			if number, ok := AppendNumber(append(buf, ' '), weight); ok {
				return number
			}
			lost.Add(NonNumericWeights)
		}
		return buf
	})
}

// NonNumericWeights is the loss in formats that hold only a number for each edge.
const NonNumericWeights = "weights that are not numbers"

// AppendNumber appends value if it is a number, and reports whether it is.
func AppendNumber(buf []byte, value any) ([]byte, bool) {
	switch x := value.(type) {
	case float64:
		return pyliteral.AppendFloat(buf, x), true
	case int64, *big.Int:
		return pyliteral.Append(buf, value), true
	}
	return buf, false
}

func writePlain(w *bufio.Writer, d *graph.Document, lost *loss.Report, tail func([]byte, graph.Attrs) []byte) error {
	speller := &rows.Speller{Separator: rows.Blanks}
	defer speller.Report(lost)
	names := spellNames(d, speller, lost, func(string) bool { return false })
	var buf []byte
	checked := false
	for i, e := range d.Edges {
		if source, target := names[e.Source], names[e.Target]; source != "" && target != "" {
			buf = append(append(append(buf, source...), ' '), target...)
			buf = append(tail(buf, e.Attrs), '\n')
		}
		// The start is held back until it is known to read back as it should.
		const enoughEdges, enoughBytes = 1000, 64 << 10
		if !checked && i < len(d.Edges)-1 && (i < enoughEdges || len(buf) < enoughBytes) {
			continue
		}
		if !checked && (slices.ContainsFunc(names, likeMarkup) || misleads(buf)) {
			fmt.Fprintln(w, rows.BlanksComment+"\n# source target")
		}
		if _, err := w.Write(buf); err != nil {
			return err
		}
		buf, checked = buf[:0], true
	}
	return nil
}

// misleads reports whether the first edges would be split at another separator,
// be taken for a header or another format, or have their columns taken otherwise.
func misleads(start []byte) bool {
	l := planOf(start)
	return l == nil || !l.blanks || l.lastSkip > 0 || l.lists || l.Source != 0 || l.Target != 1 || l.Weight != 2 || foreign.Name(start) != ""
}

// likeMarkup recognises the names that could pass for the start of another format.
func likeMarkup(name string) bool {
	return name != "" && (name[0] == '*' || name[0] == '<') || strings.Contains(name, "[")
}

var signature = lazy.Regexp(`\A(# Directed graph\s+)?` + rows.BlanksComment + `\s+# source target\s`)

// Sniff recognises the comments that the writers put above such edges.
func Sniff(head []byte) bool { return signature().Match(head) }

// spellNames returns each node's cell, or "" if it cannot be written, and notes
// what no edge list can hold.
func spellNames(d *graph.Document, speller *rows.Speller, lost *loss.Report, quote func(name string) bool) []string {
	linked := lost.EdgesOnly(d)
	names := make([]string, len(d.Nodes))
	var buf []byte
	for v, node := range d.Nodes {
		if !linked[v] || node.Name == "" {
			continue
		}
		buf = speller.Append(buf[:0], node.Name, quote(node.Name))
		if names[v] = node.Name; string(buf) != node.Name {
			names[v] = string(buf)
		}
	}
	return names
}
