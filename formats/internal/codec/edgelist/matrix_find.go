package edgelist

import (
	"bytes"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/commtag/commtag/formats/internal/columns"
	"github.com/commtag/commtag/formats/internal/syntax/rows"
	"github.com/commtag/commtag/internal/value/number"
)

// A matrix is how a table of numbers stands for a graph.
type matrix struct {
	// top and side say that the first row and the first column hold names. corner says
	// that the first row has a cell above that column.
	top, side, corner bool
	// byName says that the names on top tell each column's node. Otherwise column i is
	// the node of row i.
	byName bool
	// twoMode says that rows and columns are two kinds of node.
	twoMode  bool
	doubtful bool

	firstLine int
	names     []string   // on top, without the corner
	labels    []string   // down the side
	body      [][]string // the numbers in the sample
	width     int
}

// findMatrix returns the matrix that a table is, or nil. If forced is set, any table
// of numbers is one.
func findMatrix(sample *rows.Sample, forced bool) *matrix {
	data := sample.Rows
	// A title may stand above, but a lone 0 begins a triangle.
	for len(data) > 1 && len(data[0].Cells) == 1 && len(data[1].Cells) != 2 {
		data = data[1:]
	}
	if len(data) < 2 || rows.Width(data) < 3 && !forced {
		return nil
	}
	if _, _, named := columns.NamedEnds(data[0].Texts()); named && !forced && data[0].At(1) != data[1].At(0) {
		return nil
	}
	var cuts []*matrix
	for _, m := range []*matrix{{top: true, side: true}, {}, {top: true}, {side: true}} {
		if m.cut(data) {
			if m.isAdjacency(sample.Whole) {
				return m
			}
			cuts = append(cuts, m)
		}
	}
	for _, m := range cuts {
		if m.isIncidence() {
			return m
		}
	}
	if !forced || len(cuts) == 0 {
		return nil
	}
	cuts[0].byName = cuts[0].top && cuts[0].side
	return cuts[0]
}

// cut takes the names off the rows, and reports whether only numbers are left. Where
// the names alone show a matrix, a few other cells may be, for the reader to refuse.
func (m *matrix) cut(data []rows.Row) bool {
	m.firstLine = data[0].Line
	first := data[0]
	if m.top {
		m.names, data = first.Texts(), data[1:]
		m.corner = m.side && rows.Width(data) <= len(m.names)
	}
	if m.corner {
		m.names = m.names[1:]
	}
	switch numbers := slices.ContainsFunc(m.names, isNumber); {
	case m.corner && isNumber(first.At(0)),
		m.top && !m.corner && numbers && !first.Cells[0].Quoted && (len(m.names) < 4 || !m.side && !counts(m.names, "")),
		m.side && !m.top && isNumber(first.At(0)), slices.Contains(m.names, ""), !distinct(m.names):
		return false
	}
	others := 0
	for i, row := range data {
		cells := row.Texts()
		if m.side {
			m.labels, cells = append(m.labels, cells[0]), cells[1:]
		}
		for _, cell := range cells {
			if _, ok := entry(cell); !ok {
				others++
			}
		}
		if others > 0 && (!m.side || i >= len(m.names) || isNumber(m.names[i]) || !slices.Equal(m.labels, m.names[:i+1])) {
			return false
		}
		m.body, m.width = append(m.body, cells), max(m.width, len(cells), len(m.names))
	}
	if others > 0 && (len(data) < 3 || others > len(data)) {
		return false
	}
	filled := slices.ContainsFunc(m.body, func(row []string) bool { return slices.ContainsFunc(row, func(cell string) bool { return cell != "" }) })
	return filled && (!m.top || m.width == len(m.names)) && distinct(m.labels)
}

// entry returns a cell's value, well enough to judge a matrix by.
func entry(cell string) (x float64, ok bool) {
	if x, ok := number.Float([]byte(cell)); ok && !math.IsNaN(x) {
		return x, true
	}
	if x, ok := word([]byte(cell)); ok {
		return x, true
	}
	x, _ = number.Float([]byte(strings.Replace(cell, ",", ".", 1)))
	return x, isNumber(cell)
}

// word returns the value of a cell that holds no number.
func word(cell []byte) (x float64, ok bool) {
	if bytes.EqualFold(cell, []byte("true")) {
		return 1, true
	}
	return 0, len(cell) == 0 || string(cell) == "-" || string(cell) == "." || columns.IsMissing(cell) || bytes.EqualFold(cell, []byte("false"))
}

func distinct(names []string) bool {
	return len(slices.Compact(slices.Sorted(slices.Values(names)))) == len(names)
}

// counts reports whether the names are prefix and 0, 1, 2 ... or 1, 2, 3 ...
func counts(names []string, prefix string) bool {
	start := 1
	if names[0] == prefix+"0" {
		start = 0
	}
	for i, name := range names {
		if name != prefix+strconv.Itoa(start+i) {
			return false
		}
	}
	return true
}

// A pattern is what the numbers of a matrix show.
type pattern struct {
	symmetric, hollow, binary, sparse bool // hollow: its diagonal is zero
	even                              bool // its rows are of one length, or form a triangle
}

func (m *matrix) pattern() pattern {
	at := func(i, j int) (x float64) {
		if j < len(m.body[i]) {
			x, _ = entry(m.body[i][j])
		}
		return x
	}
	p := pattern{symmetric: true, hollow: true, binary: true, even: true}
	zeros := 0
	for i, row := range m.body {
		p.even = p.even && (len(row) == m.width || len(row) == i+1 && len(m.body[0]) == 1)
		zeros += m.width - len(row)
		for j := range row {
			x := at(i, j)
			p.symmetric = p.symmetric && (j >= len(m.body) || x == at(j, i))
			p.hollow, p.binary = p.hollow && (i != j || x == 0), p.binary && (x == 0 || x == 1)
			if x == 0 {
				zeros++
			}
		}
	}
	p.sparse = 4*zeros >= m.width*len(m.body)
	return p
}

// isAdjacency reports whether the rows and the columns are the same nodes.
func (m *matrix) isAdjacency(whole bool) bool {
	const wide = 20
	n := m.width
	square := n == len(m.body) || n > len(m.body) && n >= wide && (!whole || len(m.body) >= wide && m.pattern().symmetric)
	if m.top && m.side {
		return m.namesAgree(square)
	}
	if !square || n < 3 || slices.ContainsFunc(m.names, columns.IsUsual) {
		return false
	}
	// A short edge list can be square too, but is hardly symmetric or hollow.
	switch p := m.pattern(); {
	case !p.even && !m.top && !m.side:
		return false
	case n == 3:
		m.doubtful = !m.top && !m.side
		return p.symmetric && p.hollow
	case p.symmetric || p.hollow || p.binary:
		return true
	default:
		m.doubtful = n < wide
		return n >= 6 && (whole || p.sparse)
	}
}

// namesAgree reports whether the names on top are those down the side.
func (m *matrix) namesAgree(square bool) bool {
	onTop := map[string]bool{}
	for _, name := range m.names {
		onTop[name] = true
	}
	inOrder, shared := square, 0
	for i, label := range m.labels {
		// R writes "Ann Lee" as Ann.Lee and 7 as X7 on top.
		inOrder = inOrder && (rows.Fold(m.names[i]) == rows.Fold(label) || rows.Fold(m.names[i]) == "x"+rows.Fold(label))
		if onTop[label] {
			shared++
		}
	}
	numbered := isNumber(m.labels[0])
	switch {
	case m.width < 2:
		return false
	case inOrder && (shared == len(m.labels) && slices.Equal(m.names[:shared], m.labels) || shared < len(m.labels)):
		// The index and the header of a short edge list from pandas agree too.
		m.doubtful = numbered && m.width <= 3 && !m.pattern().hollow
		return !m.doubtful || m.pattern().sparse || m.pattern().symmetric
	case square && shared == len(m.labels), !numbered && 2*shared >= len(m.labels):
		m.byName = true
		return true
	case !square || m.width < 3 || slices.ContainsFunc(m.names, columns.IsUsual):
		return false
	}
	p := m.pattern()
	return p.symmetric || p.hollow && (m.width > 3 || !numbered) && (counts(m.names, "V") || counts(m.names, "X") || counts(m.names, ""))
}

// isIncidence recognises a table of people by events, say: the rows and the columns
// are other things, and the numbers are ticks or mostly zero.
func (m *matrix) isIncidence() bool {
	if m.top != m.side || m.width < 3 || !m.top && m.width < 4 || len(m.body) < 3 || slices.ContainsFunc(m.names, columns.IsUsual) {
		return false
	}
	if _, _, twins := findTwins(m.names); twins && m.width < 4 {
		return false
	}
	p := m.pattern()
	if !m.top && !p.even || !p.binary && (!p.sparse || !m.top || isNumber(m.labels[0]) && m.width < 6) {
		return false
	}
	m.byName, m.twoMode, m.doubtful = true, true, true
	return true
}

// IsMatrix reports whether a text that begins with head is a matrix, and cannot be an
// adjacency list, whose rows begin with different nodes.
func IsMatrix(head []byte) bool {
	_, sample, err := rows.Open(bytes.NewReader(head), rows.Hints{})
	if err != nil {
		return false
	}
	m := findMatrix(sample, false)
	if m == nil || m.twoMode || m.side && !m.top || !m.pattern().even {
		return false
	}
	var firsts []string
	for _, row := range sample.Rows {
		firsts = append(firsts, row.At(0))
	}
	return !distinct(firsts) || m.corner && m.pattern().sparse || m.top && !isNumber(m.names[0])
}
