package edgelist

import (
	"errors"
	"fmt"
	"io"
	"slices"

	"github.com/commtag/commtag/formats/internal/guess"
	"github.com/commtag/commtag/formats/internal/guess/columns"
	"github.com/commtag/commtag/formats/internal/scan"
	"github.com/commtag/commtag/formats/internal/sink"
	"github.com/commtag/commtag/formats/internal/syntax/rows"
	"github.com/commtag/commtag/graph"
	"github.com/commtag/commtag/internal/remedy"
)

// ReadNodes reads a table with a row for each node into s, which has the edges already.
// The column that names most of their ends holds the ids, and the others are attributes.
// Of the options, only those about separators, decimal marks and raw cells apply.
func ReadNodes(r io.Reader, s *sink.Sink, opt Options) error {
	in, sample, err := rows.Open(r, rows.Hints{Options: opt.Options, IsHeader: columns.IsNodeHeader})
	if err != nil {
		return err
	}
	if len(sample.Rows) == 0 {
		return errors.New("the table of nodes is empty")
	}
	t := nodeTable{in: in, s: s, opt: opt, decimals: newDecimals(opt.Decimal, in.Dialect), ends: s.Order()}
	t.plan(sample)
	for in.Next() {
		if in.Comment == nil && in.Line > t.header.Line && !rows.Same(in.Cells, t.header.Cells) {
			if err := t.row(); err != nil {
				return scan.At(in.Line, err)
			}
		}
	}
	if err := in.Err(); err != nil {
		return err
	}
	if t.matched == 0 && t.ends > 0 && s.Order() > t.ends {
		s.Doubt("no row of a table of nodes is about an end of an edge: it has ids such as %s, and the edges such as %s; leave out %s or mend the ids",
			scan.Quote(s.ID(t.ends).String()), scan.Quote(s.ID(0).String()), remedy.Nodes)
	}
	return nil
}

type nodeTable struct {
	in       *rows.Reader
	s        *sink.Sink
	opt      Options
	decimals decimals

	header   rows.Row // empty if there is none
	attrs    []string // by column
	key      int
	quoteAll bool

	ends, matched int // the nodes that the edges gave, and the rows about them
	listed        map[int32]bool
}

func (t *nodeTable) plan(sample *rows.Sample) {
	isEnd := t.findEnds(sample.Rows)
	data := sample.Rows
	top := data[:min(len(data), rows.MaxPreamble)]
	i := slices.IndexFunc(top, func(r rows.Row) bool { return len(r.Cells) >= rows.Width(data)-1 && columns.IsNodeHeader(r) })
	if first := data[0].Texts(); i < 0 && !slices.ContainsFunc(first, isEnd) && !slices.ContainsFunc(first, guess.IsValue) {
		i = 0
	}
	if comment := sample.CommentedHeader(t.in.Dialect); i >= 0 {
		t.header, t.attrs, data = data[i], data[i].Texts(), data[i+1:]
		if rows.HasRowNames(t.header, data) {
			t.attrs = slices.Insert(t.attrs, 0, "")
		}
	} else if len(comment.Cells) == rows.Width(data) && columns.IsNodeHeader(comment) {
		t.attrs = comment.Texts()
	}
	t.key = columns.ChooseKey(columns.Table{Titles: t.attrs, Rows: data}, isEnd)
	t.quoteAll = allQuoted(append(slices.Clip(data), t.header))
	t.listed = map[int32]bool{}
}

// findEnds returns a test of whether a cell of the sample names a node of the Sink.
func (t *nodeTable) findEnds(sample []rows.Row) func(cell string) bool {
	found := map[graph.Key]bool{}
	for _, row := range sample {
		for _, c := range row.Cells {
			found[graph.ParseKey(string(t.text(c)))] = false
		}
	}
	for v := range t.s.Order() {
		if _, wanted := found[t.s.ID(v)]; wanted {
			found[t.s.ID(v)] = true
		}
	}
	return func(cell string) bool { return found[graph.ParseKey(string(t.text(rows.Cell{Text: []byte(cell)})))] }
}

func (t *nodeTable) text(c rows.Cell) []byte {
	if t.opt.RawCells || t.in.Separator == rows.Blanks {
		return c.Text
	}
	return rows.Unguard(c.Text)
}

func (t *nodeTable) row() error {
	cells := t.in.Cells
	if t.key >= len(cells) || len(cells[t.key].Text) == 0 {
		return fmt.Errorf("the row has no node: column %d is empty", t.key+1)
	}
	if t.attrs != nil && len(cells) > len(t.attrs) && len(cells[len(cells)-1].Text) > 0 {
		return tooManyCells(len(cells), len(t.attrs))
	}
	v := t.s.Node(t.text(cells[t.key]))
	if t.listed[int32(v)] {
		return fmt.Errorf("an earlier row is about the node %s too; give each node one row", scan.Quote(cells[t.key].Text))
	}
	if t.listed[int32(v)] = true; v < t.ends {
		t.matched++
	}
	for i, c := range cells {
		name, isText := "", c.Quoted && !t.quoteAll
		if t.attrs == nil {
			name = columns.Unnamed(i)
		} else if i < len(t.attrs) {
			name = t.attrs[i]
		}
		switch {
		case i == t.key || name == "" || len(c.Text) == 0:
		case isText:
			t.s.NodeAttr(v, name, sink.Text(t.text(c)))
		default:
			t.s.NodeAttr(v, name, t.decimals.value(t.text(c)))
		}
	}
	return t.s.Declare(v, t.in.Line)
}
