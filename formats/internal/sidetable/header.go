package sidetable

import (
	"slices"
	"strings"

	"github.com/commtag/commtag/formats/internal/guess"
	"github.com/commtag/commtag/formats/internal/guess/columns"
	"github.com/commtag/commtag/formats/internal/syntax/rows"
)

// takeHeader takes the header and any title off the rows.
func (t *Table) takeHeader(sample *rows.Sample) {
	t.Data = sample.Rows
	if t.opt.NoHeader {
		return
	}
	i := t.knownHeader()
	if i == None {
		comment := sample.CommentedHeader(t.Dialect)
		if !t.opt.Header && len(comment.Cells) == rows.Width(t.Data) && t.isKnown(comment, t.Data) {
			t.Titles = comment.Texts()
			return
		}
		i = t.unknownHeader()
	}
	if i == None {
		return
	}
	above := t.Data[:i]
	t.Header, t.Titles, t.Data = t.Data[i], t.Data[i].Texts(), t.Data[i+1:]
	t.doubtTitle(above)
	// Between blanks, a title splits into words as a header does.
	inWords := t.Separator == rows.Blanks || t.Loose
	switch width := rows.Width(t.Data); {
	case rows.HasRowNames(t.Header, t.Data):
		t.Titles = slices.Insert(t.Titles, 0, "")
	case t.opt.Exact: // The last columns may have no titles, like the index of pandas.
		t.Titles = append(t.Titles, make([]string, max(0, width-len(t.Titles)))...)
	case len(t.Titles) == 1 && width > 1, inWords && width > 0 && width != len(t.Titles) && t.countTitles(t.Header) < 2:
		t.Titles = nil
	}
}

// doubtTitle reports the rows above the header that could be data.
func (t *Table) doubtTitle(above []rows.Row) {
	var skipped rows.Tally
	for _, row := range above {
		if row.At(0) != "" && len(row.Cells) > 1 && len(row.Cells) == len(t.Titles) && (t.Separator != rows.Blanks || t.namesNode(row)) {
			skipped.Add(row.Line)
		}
	}
	if skipped.Count > 0 && !t.opt.Header {
		t.opt.Report.Doubt("rows above the header were skipped as a title (%s); put # and a space before a title", skipped)
	}
}

func (t *Table) top() []rows.Row { return t.Data[:min(len(t.Data), rows.MaxPreamble)] }

func (t *Table) isNode(c rows.Cell) bool { return t.find("", c) != None }

func (t *Table) namesNode(row rows.Row) bool { return slices.ContainsFunc(row.Cells, t.isNode) }

// countTitles counts the well-known titles in a row without numbers, if one is that of the nodes.
func (t *Table) countTitles(row rows.Row) (n int) {
	titles := row.Texts()
	if slices.ContainsFunc(titles, columns.IsNumber) || !slices.ContainsFunc(titles, t.isKeyTitle) {
		return 0
	}
	for _, title := range titles {
		if t.isKeyTitle(title) || columns.IsUsual(title) {
			n++
		}
	}
	return n
}

func (t *Table) isKeyTitle(title string) bool {
	return columns.IsKey(title) || title != "" && (rows.Find(t.opt.Titles, title) != None || rows.Find(t.opt.Sides, title) != None)
}

func (t *Table) leadsWithKey(row rows.Row) bool {
	return len(row.Cells) > 1 && t.isKeyTitle(row.At(0)) && !strings.ContainsAny(row.At(0), ",;|\t")
}

// isKnown recognises a header by its titles. A node may be called "name", and a value
// "id", so that one title is not enough in a row that names a node.
func (t *Table) isKnown(row rows.Row, below []rows.Row) bool {
	switch titles := t.countTitles(row); {
	case titles >= 2:
		return true
	case len(row.Cells) < rows.Width(below)-1 || len(row.Cells) == 1 && rows.Width(below) > 1:
		return false
	case t.leadsWithKey(row):
		return !t.isNode(row.Cells[0]) || titles == 1 && !recurs(row, below)
	default:
		return titles == 1 && !t.namesNode(row)
	}
}

// knownHeader returns the place of a row of well-known titles above the first node, or None.
func (t *Table) knownHeader() int {
	for i, row := range t.top() {
		// No node is nameless, but the index that pandas writes is.
		if t.isKnown(row, t.Data[i+1:]) || i == 0 && len(row.Cells) == 2 && row.Cells[0].Empty() {
			return i
		}
		if len(row.Cells) > 1 && t.isNode(row.Cells[0]) {
			break
		}
	}
	return None
}

// unknownHeader returns the place of a header that only its difference from the data
// shows, or None. The rows between it and the first node are about unknown nodes.
func (t *Table) unknownHeader() int {
	top := t.top()
	start := slices.IndexFunc(top, func(row rows.Row) bool { return t.namesNode(row) || hasValue(row) })
	if start < 0 {
		start = len(top) - 1
	}
	// first is the highest row that could be data.
	first := start
	for first > 0 && (fits(top[first-1], top[start]) || recurs(top[first-1], t.Data[first:])) {
		first--
	}
	switch {
	case first > 0 && (first == start || top[first-1].Fields == top[start].Fields):
		return first - 1
	case t.opt.Header:
		return first
	case first == start || recurs(top[first], t.Data[first+1:]):
		return first - 1 // a title, or None
	}
	t.warnOfHeader(top[first])
	return first
}

// fits reports whether a row is shaped like a row of data, with no word above a number.
func fits(row, data rows.Row) bool {
	for i, cell := range data.Texts() {
		if guess.IsValue(cell) && columns.KindOf(row.At(i)) == columns.Text {
			return false
		}
	}
	return row.Fields == data.Fields && row.At(0) != ""
}

func (t *Table) warnOfHeader(row rows.Row) {
	const unsure = "line %d (%s) names no node, and was read as the header; "
	if s := t.opt.HeaderSetting; s != nil {
		t.opt.Report.Warnf(unsure+"%s confirms that, and %s reads it as a row",
			row.Line, rows.List(row.Texts()), s.To("yes", "HeaderPresent"), s.To("no", "HeaderAbsent"))
		return
	}
	t.opt.Report.Warnf(unsure+"a header with the title id or name leaves no doubt", row.Line, rows.List(row.Texts()))
}

func hasValue(row rows.Row) bool { return slices.ContainsFunc(row.Texts(), guess.IsValue) }

// recurs reports whether a cell after the first is a value of its column further down.
func recurs(row rows.Row, below []rows.Row) bool {
	for i := 1; i < len(row.Cells); i++ {
		cell := row.At(i)
		if cell != "" && slices.ContainsFunc(below, func(r rows.Row) bool { return r.At(i) == cell && !rows.Same(r.Cells, row.Cells) }) {
			return true
		}
	}
	return false
}
