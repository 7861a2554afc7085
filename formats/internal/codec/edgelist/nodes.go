package edgelist

import (
	"io"
	"math"
	"slices"
	"strings"

	"github.com/commtag/commtag/formats/internal/guess/columns"
	"github.com/commtag/commtag/formats/internal/notes"
	"github.com/commtag/commtag/formats/internal/scan"
	"github.com/commtag/commtag/formats/internal/sidetable"
	"github.com/commtag/commtag/formats/internal/sink"
	"github.com/commtag/commtag/formats/internal/syntax/rows"
	"github.com/commtag/commtag/internal/collect/lists"
	"github.com/commtag/commtag/internal/remedy"
)

// ReadNodes reads a table with a row for each node into s, which has the edges already.
// The column that names most of their ends holds the ids, and the others are attributes.
// The options about the layout and the columns do not apply. name begins the warnings.
// found is told the line and the handle of each node.
func ReadNodes(r io.Reader, s *sink.Sink, name string, opt Options, found func(line, v int)) error {
	t := nodeTable{s: s, report: s.About(name), ends: s.Order(), found: found}
	if s.Reading.Bipartite {
		t.sides = []string{s.Reading.Source, s.Reading.Target}
	}
	var err error
	t.Table, err = sidetable.Open(r, sidetable.Options{Options: opt.Options, Find: t.findEnd, Sides: t.sides, Report: t.report})
	if err != nil {
		return err
	}
	t.plan(opt)
	if err := t.Each(t.row); err != nil {
		return err
	}
	if t.repeats.Count > 0 {
		t.report.Doubt("rows about the same node as an earlier row were skipped (%s), such as %s; give each node one row",
			t.repeats, scan.Quote(t.repeated))
	}
	t.reportUnmatched()
	return nil
}

type nodeTable struct {
	*sidetable.Table
	s        *sink.Sink
	report   notes.Notes
	decimals decimals
	quoteAll bool
	sides    []string
	found    func(line, v int)

	ends   int // the nodes that were known before this table
	listed map[int32]bool
	// repeats are the rows about a node that an earlier row is about, the first of which is repeated.
	repeats  rows.Tally
	repeated string
	sums     []float64 // by column, of the rows so far
}

func (t *nodeTable) findEnd(name []byte) int {
	if v := t.s.Find(name); v < t.ends {
		return v
	}
	return sidetable.None
}

func (t *nodeTable) plan(opt Options) {
	const mostCandidates = 64
	t.ChooseKey(lists.UpTo(min(t.Width(), mostCandidates)))
	t.decimals = newDecimals(opt.Decimal, t.Dialect)
	t.quoteAll = rows.AllQuoted(t.Header, t.Data)
	t.listed, t.sums = map[int32]bool{}, make([]float64, t.Width())
}

func (t *nodeTable) row(v int, name []byte) error {
	if v == sidetable.None {
		if t.isTotal() {
			t.report.Doubt("line %d (%s) holds the sums of the rows above it, and was skipped; delete it, or put # and a space before it",
				t.Line, scan.Quote(t.Cell(t.Key).Text))
			return sidetable.SkipRow
		}
		v = t.add(name)
	}
	if t.listed[int32(v)] {
		if t.repeats.Count == 0 {
			t.repeated = string(name)
		}
		t.repeats.Add(t.Line)
		return sidetable.SkipRow
	}
	t.listed[int32(v)] = true
	t.found(t.Line, v)
	for i, c := range t.Cells {
		attr := t.Title(i)
		if t.Titles == nil {
			attr = columns.Unnamed(i)
		}
		if i == t.Key && !t.s.Compares(attr) || attr == "" || len(c.Text) == 0 {
			continue
		}
		x := t.value(c)
		if i < len(t.sums) {
			t.sums[i] += x.Amount()
		}
		t.s.NodeAttr(v, attr, x)
	}
	return t.s.Declare(v, t.Line)
}

func (t *nodeTable) add(name []byte) int {
	if side := slices.Index(t.sides, strings.TrimSuffix(t.Side, ":")); t.Side != "" && side >= 0 {
		return t.s.NodeOfSide(name, side)
	}
	return t.s.Node(name)
}

func (t *nodeTable) value(c rows.Cell) sink.Value {
	if c.Quoted && !t.quoteAll {
		return sink.Text(t.Text(c))
	}
	return t.decimals.value(t.Text(c))
}

// totalNames are what spreadsheets call a row of sums, folded.
var totalNames = []string{"total", "totals", "grandtotal", "totalgeneral", "totale", "totaal", "all", "sum", "summe", "gesamt", "ergebnis"}

// isTotal recognises such a row by its name and its numbers together, as either may be a node's.
func (t *nodeTable) isTotal() bool {
	if !slices.Contains(totalNames, rows.Fold(string(t.Cell(t.Key).Text))) {
		return false
	}
	const rounding = 1e-3
	for i, sum := range t.sums {
		if sum != 0 && math.Abs(t.value(t.Cell(i)).Amount()-sum) <= rounding*math.Abs(sum) {
			return true
		}
	}
	return false
}

func (t *nodeTable) reportUnmatched() {
	switch {
	case t.Unmatched.Count == 0 || t.s.Size() == 0:
	case t.Matched > 0:
		t.report.Warnf("rows about no end of an edge were read as isolated nodes (%s), such as %s", t.Unmatched, scan.Quote(t.Example))
	case t.sides != nil:
		t.report.Doubt("no row of a table of nodes is about an end of an edge: it has ids such as %s, and the edges such as %s; "+
			"title the column of ids as in the edges, or spell the ids so", scan.Quote(t.Example), scan.Quote(t.s.ID(0).String()))
	default:
		t.report.Doubt("no row of a table of nodes is about an end of an edge: it has ids such as %s, and the edges such as %s; "+
			"leave out %s or mend the ids", scan.Quote(t.Example), scan.Quote(t.s.ID(0).String()), remedy.Nodes)
	}
}
