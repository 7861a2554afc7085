package display

import (
	"fmt"
	"strings"
	"unicode/utf8"

	"github.com/commtag/commtag/internal/collect/lists"
)

// A Table is rows of text in aligned columns. Every cell passes through Line.
type Table struct {
	// Right says which columns are aligned to the right. Nil means none.
	Right func(column int) bool
	rows  [][]string
}

// Row adds a row.
func (t *Table) Row(cells ...string) {
	t.rows = append(t.rows, lists.Map(cells, Line))
}

// Fact adds a row of two cells: a heading and its formatted text.
func (t *Table) Fact(heading, format string, args ...any) {
	t.Row(heading, fmt.Sprintf(format, args...))
}

// String returns the table's lines.
func (t *Table) String() string {
	widths := t.widths()
	var out strings.Builder
	for _, row := range t.rows {
		var line strings.Builder
		for i, cell := range row {
			width := -widths[i]
			if t.Right != nil && t.Right(i) {
				width = widths[i]
			}
			fmt.Fprintf(&line, "%*s  ", width, cell)
		}
		out.WriteString(strings.TrimRight(line.String(), " ") + "\n")
	}
	return out.String()
}

func (t *Table) widths() []int {
	var widths []int
	for _, row := range t.rows {
		for i, cell := range row {
			if i == len(widths) {
				widths = append(widths, 0)
			}
			widths[i] = max(widths[i], utf8.RuneCountInString(cell))
		}
	}
	return widths
}
