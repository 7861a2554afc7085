// Package nodetable reads and writes tables of nodes and their communities.
package nodetable

import (
	"context"
	"errors"
	"fmt"
	"io"
	"strconv"
	"strings"

	"golang.org/x/text/unicode/norm"

	"github.com/commtag/commtag/formats/internal/scan"
	"github.com/commtag/commtag/formats/internal/syntax/rows"
	"github.com/commtag/commtag/graph"
	"github.com/commtag/commtag/internal/remedy"
	"github.com/commtag/commtag/internal/value/number"
)

// Options settle what the reader would otherwise work out.
type Options struct {
	rows.Options
	// Node and Community give columns by name, or by number from 1.
	Node, Community string
	// OneValue is as in formats.TableOptions.
	OneValue bool
	// Strict makes an error of a guess about the columns.
	Strict bool
}

type reader struct {
	Options
	layout
	ctx        context.Context
	in         *rows.Reader
	g          *graph.Graph
	c          *Collector
	levelsRead levelColumn
	blanks     bool
	warnings   []string

	rows, cells  int // of data, and of communities in them
	firstUnknown string
}

// Read reads a table about the nodes of g.
func Read(ctx context.Context, r io.Reader, g *graph.Graph, opt Options) (*Table, error) {
	in, sample, err := rows.Open(r, rows.Hints{Options: opt.Options, IsHeader: opt.isHeader})
	if err != nil {
		return nil, err
	}
	p := &reader{ctx: ctx, Options: opt, in: in, g: g, c: NewCollector(g.Order()), blanks: in.Separator == rows.Blanks}
	if err := p.plan(sample); err != nil {
		return nil, err
	}
	p.c.stated = p.bridge != none
	for in.Next() {
		if in.Comment != nil {
			// It is a row if it is about a node whose name begins like a comment.
			if in.SplitComment(); p.node >= len(in.Cells) || p.node > 0 || p.find(in.Cells[0]) == none {
				continue
			}
		}
		if in.Line > p.header.Line && !rows.Same(in.Cells, p.header.Cells) {
			if err := p.row(); err != nil {
				return nil, scan.At(in.Line, err)
			}
		}
	}
	if err := in.Err(); err != nil {
		return nil, err
	}
	return p.finish()
}

func (p *reader) finish() (*Table, error) {
	listsNodes := p.listsNodes()
	t := p.c.Table()
	p.levelsRead.finish(t)
	switch {
	case p.rows == 0 && p.header.Cells == nil:
		return nil, errors.New("the table is empty")
	case t.Matched == 0 && t.Unknown > 0 && p.g.Order() > 0:
		return nil, remedy.Errorf("no row is about a node of the graph: the table has names such as %s, the graph such as %s; %s chooses another column",
			scan.Quote(p.firstUnknown), scan.Quote(p.g.Key(0).String()), remedy.NodeColumn)
	case listsNodes:
		return nil, errors.New("each row seems to list the members of one community; give each node a row of its own, with its communities")
	}
	t.Warnings = append(t.Warnings, p.warnings...)
	return t, nil
}

// listsNodes recognises a file with a community on each row: few of the nodes
// begin a row, and what follows them are far more nodes.
func (p *reader) listsNodes() bool {
	if !p.rest || p.cells < 2*p.rows || len(p.c.labels) < 2*p.rows {
		return false
	}
	for _, label := range p.c.labels {
		if _, ok := p.g.Find(graph.ParseKey(label)); !ok {
			return false
		}
	}
	return 2*p.c.table.Matched < p.g.Order()
}

// find returns the node that a cell names, or none. Failing the exact name, it
// takes one that differs only in how it is stored.
func (p *reader) find(c rows.Cell) int {
	name := string(p.text(c))
	if v, ok := p.g.Find(graph.ParseKey(name)); ok {
		return v
	}
	if n, ok := number.Whole(name); ok && strings.Contains(name, ".") {
		name = strconv.FormatInt(n, 10)
	}
	for _, twin := range []string{norm.NFC.String(name), norm.NFD.String(name), string(c.Text)} {
		if v, ok := p.g.Find(graph.ParseKey(twin)); ok {
			return v
		}
	}
	return none
}

func (p *reader) text(c rows.Cell) []byte {
	if p.RawCells || p.blanks {
		return c.Text
	}
	return rows.Unguard(c.Text)
}

func (p *reader) cell(i int) rows.Cell {
	if i == none || i >= len(p.in.Cells) {
		return rows.Cell{}
	}
	return p.in.Cells[i]
}

func (p *reader) row() error {
	cells, name := p.in.Cells, p.cell(p.node)
	if name.Empty() {
		return fmt.Errorf("the row has no node: column %d is empty", p.node+1)
	}
	further := cells[:0]
	switch last := len(p.titles) - 1; {
	case p.rest:
		further = cells[min(2, len(cells)):]
	case p.titles != nil && len(cells) > last+1 && p.blanks && p.bridgeTo == last:
		further = cells[last+1:]
	case p.titles != nil && len(cells) > last+1 && len(cells[len(cells)-1].Text) > 0:
		return fmt.Errorf("the row has %d columns and the header %d; a cell that holds the separator needs quotes", len(cells), last+1)
	}
	v := p.find(name)
	if p.rows++; v == none {
		if p.c.table.Unknown++; p.firstUnknown == "" {
			p.firstUnknown = string(name.Text)
		}
	}
	add := func(label []byte) {
		p.cells++
		p.c.Add(v, label)
	}
	label := p.text(p.cell(p.community))
	if p.OneValue {
		return p.onlyValue(v, name, label)
	}
	if !splitIDs(label, add) {
		add(label)
	}
	if i, known := p.c.index[string(label)]; known && v == none {
		p.c.unknownIn[i]++
	}
	if p.levels != none {
		p.levelsRead.add(v, p.g.Order(), p.cell(p.levels).Text, p.in.Line)
	}
	if text := p.cell(p.bridgeTo).Text; !splitIDs(text, add) && len(text) > 0 {
		if _, ok := parseID(string(text)); !ok && !isMissing(string(text)) {
			return fmt.Errorf("bridgeTo should be integers with spaces between them, not %s", scan.Quote(text))
		}
		add(text)
	}
	for _, c := range further {
		if _, ok := parseID(string(c.Text)); !ok && len(c.Text) > 0 {
			return remedy.Errorf("the row has more than a node and its communities: %s; name the column with %s, "+
				"and if cells have spaces, quote them or give %s",
				scan.Quote(c.Text), remedy.CommunityColumn, p.Settings.Separator)
		}
		add(c.Text)
	}
	p.readBridge(v)
	p.readScores(v)
	return nil
}

// onlyValue takes label whole as the value of v, which must have no other.
func (p *reader) onlyValue(v int, name rows.Cell, label []byte) error {
	if v != none && len(label) > 0 && p.c.table.Community[v] != graph.NoCommunity {
		if earlier := p.c.labels[p.c.table.Community[v]]; earlier != string(label) {
			return fmt.Errorf("the node %s has two values, %s and %s; give it one", scan.Quote(name.Text), scan.Quote(earlier), scan.Quote(label))
		}
	}
	p.c.Add(v, label)
	return nil
}

// readBridge does not stop at a word that it does not know, because a spreadsheet
// saves true and false in its user's language.
func (p *reader) readBridge(v int) {
	switch text := p.cell(p.bridge).Text; strings.ToLower(string(text)) {
	case "false", "0", "no", "":
	case "true", "1", "yes":
		if v != none {
			p.c.table.Bridge[v] = true
		}
	default:
		if p.c.stated {
			p.warnings = append(p.warnings, fmt.Sprintf("line %d: bridge is %s, not true or false, so the nodes with a bridgeTo were taken for bridges",
				p.in.Line, scan.Quote(text)))
		}
		p.c.stated = false
	}
}
