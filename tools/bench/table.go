package main

import (
	"fmt"
	"strings"
	"unicode/utf8"
)

// A table is a titled Markdown table. Its first row is the header.
type table struct {
	title string
	rows  [][]string
}

func newTable(title string, header ...string) *table {
	return &table{title, [][]string{header}}
}

// add appends a row. Cells that it leaves out at the end are empty.
func (t *table) add(cells ...string) {
	row := make([]string, len(t.rows[0]))
	copy(row, cells)
	t.rows = append(t.rows, row)
}

func (t *table) String() string {
	rule := make([]string, len(t.rows[0]))
	for _, row := range t.rows {
		for i, cell := range row {
			rule[i] = strings.Repeat("-", max(3, len(rule[i]), utf8.RuneCountInString(cell)))
		}
	}
	var s strings.Builder
	fmt.Fprintf(&s, "### %s\n\n", t.title)
	for _, row := range append([][]string{t.rows[0], rule}, t.rows[1:]...) {
		for i, cell := range row {
			fmt.Fprintf(&s, "| %-*s ", len(rule[i]), cell)
		}
		s.WriteString("|\n")
	}
	return s.String()
}

func seconds(s float64) string      { return fmt.Sprintf("%.2f s", s) }
func milliseconds(s float64) string { return fmt.Sprintf("%.1f ms", 1000*s) }
func megabytes(m float64) string    { return fmt.Sprintf("%.0f MB", m) }
func ratio(r float64) string        { return fmt.Sprintf("%.2f", r) }
func score(s float64) string        { return fmt.Sprintf("%.3f", s) }
func percent(share float64) string  { return fmt.Sprintf("%.1f%%", 100*share) }
func count(n float64) string        { return fmt.Sprintf("%.0f", n) }

// atMost shows a value beside the target that it must not exceed.
func atMost(value, target float64, format func(float64) string) string {
	return verdict(format(value), "≤ "+format(target), value <= target)
}

// atMostIf is atMost for a target that applies to some rows only.
func atMostIf(applies bool, value, target float64, format func(float64) string) string {
	if !applies {
		return format(value)
	}
	return atMost(value, target, format)
}

// atLeast shows a value beside the target that it must reach.
func atLeast(value, target float64, format func(float64) string) string {
	return verdict(format(value), "≥ "+format(target), value >= target)
}

// atLeastIf is atLeast for a target that applies to some rows only.
func atLeastIf(applies bool, value, target float64, format func(float64) string) string {
	if !applies {
		return format(value)
	}
	return atLeast(value, target, format)
}

func verdict(value, target string, met bool) string {
	if met {
		return fmt.Sprintf("%s (%s: met)", value, target)
	}
	return fmt.Sprintf("%s (%s: MISSED)", value, target)
}
