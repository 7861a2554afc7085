package spark

import (
	"context"
	"encoding/csv"
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/commtag/commtag/formats"
	"github.com/commtag/commtag/internal/remedy"
)

// An edgeTable is a table, and which of its columns hold the edges.
type edgeTable struct {
	*table
	source, target, weight int // weight is -1 if there is none
	decimalComma           bool
	// info is what the local reader made of the first rows.
	info *formats.Info
}

// openEdges lets the local reader choose the columns from the first rows, so that they are chosen by one rule.
func (w *workspace) openEdges(ctx context.Context, path string, opt formats.ReadOptions) (*edgeTable, error) {
	first, err := w.firstFile(ctx, path)
	if err != nil {
		return nil, fmt.Errorf("cannot read %s: %w", path, err)
	}
	opt.Name, opt.MaxNodes, opt.MaxEdges = path, 0, 0
	if opt.Format == parquet || opt.Format == "" && (isParquet(first) || isParquet(path)) {
		return w.openParquetEdges(ctx, path, opt)
	}
	lines, err := w.firstLines(ctx, first)
	if err != nil {
		return nil, err
	}
	e := new(edgeTable)
	d, err := e.readSample(ctx, lines, opt)
	if err != nil {
		return nil, err
	}
	e.table = openText(path, d)
	return e, e.locate()
}

func (w *workspace) openParquetEdges(ctx context.Context, path string, opt formats.ReadOptions) (*edgeTable, error) {
	t, err := w.openParquet(ctx, path)
	if err != nil {
		return nil, fmt.Errorf("cannot read %s: %w", path, err)
	}
	var cells []string
	for i := range t.columns {
		cells = append(cells, "left("+t.text(i)+", 200)")
	}
	rows, err := w.query(ctx, fmt.Sprintf("SELECT %s FROM %s LIMIT %d", strings.Join(cells, ", "), t.from, sampleRows))
	if err != nil {
		return nil, err
	}
	var sample strings.Builder
	if err := csv.NewWriter(&sample).WriteAll(append([][]string{t.titles}, rows...)); err != nil {
		return nil, err
	}
	e := &edgeTable{table: t}
	opt.Format, opt.Separator, opt.Header, opt.RawCells = "csv", ",", formats.HeaderPresent, true
	if _, e.info, err = formats.ReadGraph(ctx, strings.NewReader(sample.String()), opt); err != nil {
		if placed, ok := errors.AsType[*formats.Error](err); ok { // its lines are not the table's
			if placed.Line > 1 {
				return nil, fmt.Errorf("%s, row %d: %w", path, placed.Line-1, placed.Err)
			}
			placed.Line = 0
		}
		return nil, err
	}
	e.info.Format = parquet
	return e, e.locate()
}

// readSample reads the first lines as a local run would, and finds the plain dialect that reads them alike.
func (e *edgeTable) readSample(ctx context.Context, lines []string, opt formats.ReadOptions) (d dialect, err error) {
	text := strings.Join(lines, "\n") + "\n"
	read := func(opt formats.ReadOptions) (total float64, info *formats.Info, err error) {
		g, info, err := formats.ReadGraph(ctx, strings.NewReader(text), opt)
		if err == nil {
			_, _, weights := g.CSR()
			for _, weight := range weights {
				total += weight
			}
		}
		return total, info, err
	}
	total, info, err := read(opt)
	if err != nil {
		return d, err
	}
	alike := func(change func(*formats.ReadOptions)) bool {
		tried := opt
		change(&tried)
		sum, other, err := read(tried)
		return err == nil && sum == total && other.Reading == info.Reading && other.Nodes == info.Nodes && other.Edges == info.Edges
	}
	e.info, e.decimalComma = info, !alike(func(o *formats.ReadOptions) { o.Decimal = "." })

	separators := []string{",", "\t", ";", "|", " "}
	if len(opt.Separator) == 1 {
		separators = []string{opt.Separator}
	}
	data := slices.DeleteFunc(slices.Clone(lines), skippedLine().MatchString)
	i := slices.IndexFunc(separators, func(s string) bool { return alike(func(o *formats.ReadOptions) { o.Separator = s }) })
	if i < 0 || len(data) == 0 {
		return d, notPlain(opt.Name)
	}
	d = dialect{separator: separators[i], rawCells: opt.RawCells}
	cells := d.split(data[0])
	d.width = max(len(cells), 3)
	switch {
	case !alike(func(o *formats.ReadOptions) { o.Header = formats.HeaderAbsent }) && int(info.Edges) != len(data):
		d.header, d.titles, d.width = data[0], cells, len(cells)
	case int(info.Edges) != len(data):
		return d, notPlain(opt.Name)
	default: // the titles may stand in the last comment
		if at := slices.Index(lines, data[0]); at > 0 {
			d.titles = d.split(strings.TrimLeft(lines[at-1], "#% "))
		}
	}
	return d, nil
}

func (d dialect) split(line string) []string {
	if d.separator == " " {
		return strings.Fields(line)
	}
	r := csv.NewReader(strings.NewReader(line))
	r.Comma, r.LazyQuotes = rune(d.separator[0]), true
	cells, _ := r.Read() // with lazy quotes, any line is a record
	for i := range cells {
		cells[i] = strings.TrimSpace(cells[i])
	}
	return cells
}

func notPlain(path string) error {
	return remedy.Errorf("%s is no plain edge table; %s reads Parquet, or text with at most a header above one edge on each line", path, remedy.Spark)
}

// locate turns the columns that the local reader named into numbers.
func (e *edgeTable) locate() error {
	reading := e.info.Reading
	find := func(title string) int {
		if i := slices.Index(e.titles, title); i >= 0 {
			return i
		}
		if n, err := strconv.Atoi(strings.TrimPrefix(title, "column ")); err == nil && n <= len(e.columns) {
			return n - 1
		}
		return -1
	}
	e.source, e.target, e.weight = find(reading.Source), find(reading.Target), -1
	if reading.Weight != "" {
		e.weight = find(reading.Weight)
	}
	if e.source < 0 || e.target < 0 || reading.Weight != "" && e.weight < 0 || reading.Bipartite || reading.Layout != "" && reading.Layout != "edges" {
		return notPlain("the source")
	}
	return nil
}
