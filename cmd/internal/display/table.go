package display

import (
	"fmt"
	"io"
	"strings"
	"unicode/utf8"
)

// A Table is rows of text in aligned columns. Every cell passes through Line.
type Table struct {
	// Right says which columns are aligned to the right. Nil means none.
	Right func(column int) bool
	rows  [][]string
}

// Row adds a row.
func (t *Table) Row(cells ...string) {
	row := make([]string, len(cells))
	for i, cell := range cells {
		row[i] = Line(cell)
	}
	t.rows = append(t.rows, row)
}

// Fact adds a row of two cells: a heading and its formatted text.
func (t *Table) Fact(heading, format string, args ...any) {
	t.Row(heading, fmt.Sprintf(format, args...))
}

// Write writes the table to w.
func (t *Table) Write(w io.Writer) error {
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
	_, err := io.WriteString(w, out.String())
	return err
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
