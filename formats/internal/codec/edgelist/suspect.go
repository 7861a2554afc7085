package edgelist

import (
	"strconv"

	"github.com/commtag/commtag/formats/internal/guess"
	"github.com/commtag/commtag/formats/internal/guess/columns"
	"github.com/commtag/commtag/formats/internal/scan"
	"github.com/commtag/commtag/formats/internal/syntax/rows"
	"github.com/commtag/commtag/internal/value/number"
)

// An edge list declares no nodes, so any slip in it makes a new one. These
// checks change nothing, because other data may be joined on the names; they warn.

// suspectHeader warns of a first row of two words that no other edge has. In a
// table of names, nothing else tells a header from an edge.
func (p *reader) suspectHeader() {
	const fewest = 3
	settled := p.opt.NoHeader || p.ordered || p.opt.Columns.Bipartite || p.lastSkip > 0 || p.titles != nil
	if settled || p.firstRecurs || len(p.data) < fewest || int(p.s.Size())*2 == p.s.Order() {
		return
	}
	if row := p.data[0]; !columns.IsNumber(row.At(0)) && !columns.IsNumber(row.At(1)) && !guess.IsValue(row.At(2)) {
		p.s.Doubt("line %d (%s) was read as an edge, but may be a header; %s confirms the edge, and %s skips it",
			row.Line, rows.List(row.Texts()), rows.NoHeader, rows.WithHeader)
	}
}

// suspectNames warns of a few words among integers, such as "Total",
// and of two names that are spelled almost alike.
func (p *reader) suspectNames() {
	n, words, first := p.s.Order(), 0, ""
	for v := n - 1; v >= 0; v-- {
		if _, isInt := p.s.ID(v).Int(); !isInt && !columns.IsMissing([]byte(p.s.ID(v).String())) {
			words, first = words+1, p.s.ID(v).String()
		}
	}
	// Larger files are not typed by hand, and the search would slow them.
	const mostTyped = 100_000
	switch {
	case words == 0:
	case 3*words <= n && words <= max(2, n/100):
		p.s.Warnf("nearly all nodes are integers, but %s is not; it was read as a node too", scan.Quote(first))
	case n <= mostTyped:
		p.suspectTwins()
	}
}

func (p *reader) suspectTwins() {
	names := func(yield func(string) bool) {
		for v := 0; v < p.s.Order() && yield(p.s.ID(v).String()); {
			v++
		}
	}
	a, b, found := guess.LookAlikes(names, func(name string) string {
		plain := guess.Plain(name)
		if n, ok := number.Whole(plain); ok {
			return strconv.FormatInt(n, 10)
		}
		return plain
	})
	if found {
		p.s.Warnf("%s and %s look alike but are spelled differently, so they are two nodes", scan.Quote(a), scan.Quote(b))
	}
}
