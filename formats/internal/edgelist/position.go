package edgelist

import (
	"fmt"
	"slices"

	"github.com/commtag/commtag/formats/internal/rows"
	"github.com/commtag/commtag/formats/internal/scan"
)

const matrixMessage = "this looks like an adjacency matrix; save it as an edge list or in Matrix Market form, " +
	"or if it is an edge list, give --source-column and --target-column"

// nameByPosition names the columns of a file without a header. The third holds
// weights unless it is text; whatever else is guessed gets a warning.
func (l *layout) nameByPosition() error {
	l.attrs = make([]string, max(l.width(), 3))
	for i := range l.attrs {
		l.attrs[i] = fmt.Sprintf("column%d", i+1)
	}
	if max(l.source, l.target) > 1 {
		return nil
	}
	if l.konect && len(l.attrs) <= 4 {
		l.attrs = []string{"", "", "weight", "time"}
		return nil
	}
	thirds := slices.DeleteFunc(slices.Clone(l.data), func(r rows.Row) bool { return r.At(2) == "" || isDict(r.At(2)) })
	isText := func(r rows.Row) bool { return marksOf([]byte(r.At(2))) == 0 }
	texts := rows.All(thirds, isText)
	if !texts {
		l.attrs[2] = "weight"
	}
	if l.Source != "" || l.Target != "" || len(thirds) == 0 {
		return nil
	}
	if err := l.checkShape(thirds); err != nil {
		return err
	}
	if l.Unweighted || l.Weight != "" && l.Weight != "weight" {
		return nil
	}
	switch i := slices.IndexFunc(thirds, isText); {
	case i >= 0 && l.blanks:
		return scan.Errorf(thirds[i].Line, "the third column holds %s, which is not a weight; if names have spaces, quote them or give --separator; "+
			"for an adjacency list give --from adjlist; --unweighted ignores the column", scan.Quote(thirds[i].At(2)))
	case texts:
		l.warnf("there is no header, so columns 1 and 2 were read as the ends of the edges; --source-column and --target-column choose others, and --from adjlist reads an adjacency list")
	case rows.All(thirds, isUnixTime):
		l.warnf("column 3 was read as weights, but looks like Unix times; --unweighted ignores it")
	case l.width() > 3:
		l.warnf("there is no header, so column 3 of %d was read as weights; --weight with a column's number chooses another, and --unweighted none", l.width())
	}
	return nil
}

// checkShape refuses the other kinds of table that would pass for an edge list.
func (l *layout) checkShape(thirds []rows.Row) error {
	width := rows.Width(thirds)
	if i := slices.IndexFunc(thirds, func(r rows.Row) bool { return len(r.Cells) != len(thirds[0].Cells) }); i >= 0 && width > 3 {
		return scan.Errorf(thirds[i].Line, "this row has %d columns and line %d has %d; for an adjacency list give --from adjlist, "+
			"and for an edge list --source-column and --target-column", len(thirds[i].Cells), thirds[0].Line, len(thirds[0].Cells))
	}
	if width > 3 && l.isMatrix(width) {
		return scan.Errorf(l.data[0].Line, matrixMessage)
	}
	return nil
}

// isMatrix recognises a square of numbers, or its top, with an empty diagonal.
func (l *layout) isMatrix(width int) bool {
	const wide = 20
	if len(l.data) > width || len(l.data) < width && width < wide {
		return false
	}
	for i, row := range l.data {
		if x, ok := scan.Float([]byte(row.At(i))); !ok || x != 0 && x != 1 {
			return false
		}
	}
	return true
}

// isLabeledMatrix recognises a matrix with the names above it and down its side.
func isLabeledMatrix(data []rows.Row) bool {
	return len(data) > 2 && data[0].At(0) == "" && data[0].At(1) == data[1].At(0) && data[0].At(2) == data[2].At(0)
}

// isUnixTime accepts the years 1985 to 2065, in seconds or milliseconds.
func isUnixTime(r rows.Row) bool {
	n, ok := scan.Int([]byte(r.At(2)))
	return ok && (n > 47e7 && n < 3e9 || n > 47e10 && n < 3e12)
}
