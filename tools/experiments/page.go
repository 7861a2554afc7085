package main

import (
	"fmt"
	"io"
	"math"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/commtag/commtag/tools/internal/must"
)

// A section is the generated part of the page for one experiment.
type section struct {
	text    strings.Builder
	figures []figure
	details strings.Builder // printed, and not put on the page
}

// table adds a table under its caption.
func (s *section) table(caption string, g *grid) { g.write(&s.text, caption) }

// detail adds a table that bears out another, and so is only printed.
func (s *section) detail(caption string, g *grid) { g.write(&s.details, caption) }

func (s *section) figure(f figure) {
	s.figures = append(s.figures, f)
	fmt.Fprintf(&s.text, "![%s](img/%s)\n\n", f.caption, f.file)
}

// A grid is a table that is filled cell by cell. Its rows and columns stand in
// the order in which they were first named.
type grid struct {
	rows, columns []string
	cells         map[[2]string]string
}

func (g *grid) set(row, column, text string) {
	if g.cells == nil {
		g.cells = map[[2]string]string{}
	}
	g.rows, g.columns = appendNew(g.rows, row), appendNew(g.columns, column)
	g.cells[[2]string{row, column}] = text
}

func (g *grid) write(w io.Writer, caption string) {
	fmt.Fprintf(w, "%s\n\n| | %s |\n|---|%s\n", caption, strings.Join(g.columns, " | "), strings.Repeat("--:|", len(g.columns)))
	for _, row := range g.rows {
		fmt.Fprintf(w, "| %s |", row)
		for _, column := range g.columns {
			fmt.Fprintf(w, " %s |", g.cells[[2]string{row, column}])
		}
		fmt.Fprintln(w)
	}
	fmt.Fprintln(w)
}

func appendNew(names []string, name string) []string {
	if slices.Contains(names, name) {
		return names
	}
	return append(names, name)
}

func (l *lab) page() string { return filepath.Join(l.docs, "experiments.md") }

// publish puts the section between its markers, prints its details and writes its figures.
func (l *lab) publish(name string, s *section) {
	page := must.Get(os.ReadFile(l.page()))
	begin, end := fmt.Sprintf("<!-- begin %s -->", name), fmt.Sprintf("<!-- end %s -->", name)
	before, rest, _ := strings.Cut(string(page), begin)
	_, after, ok := strings.Cut(rest, end)
	if !ok {
		must.Failf("%s needs the lines %s and %s", l.page(), begin, end)
	}
	fmt.Fprint(l.progress, s.details.String())
	for _, f := range s.figures {
		f.save(filepath.Join(l.docs, "img"))
	}
	must.Do(os.WriteFile(l.page(), []byte(before+begin+"\n\n"+s.text.String()+end+after), 0o644))
}

func code(name string) string { return "`" + name + "`" }

func score(x float64) string {
	return strings.Replace(fmt.Sprintf("%.3f", x), "-0.000", "0.000", 1)
}

func percent(x float64) string { return fmt.Sprintf("%.0f%%", 100*x) }

// printed holds a paper's figures for each algorithm, a figure for each graph.
type printed map[string][]float64

// beside returns the paper's figure, if there is one, in the given format.
func (p printed) beside(format, algorithm string, i int) string {
	if figures := p[algorithm]; i < len(figures) && !math.IsNaN(figures[i]) {
		return " " + fmt.Sprintf(format, score(figures[i]))
	}
	return ""
}
