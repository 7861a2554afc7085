package columns

import (
	"slices"
	"strings"

	"github.com/commtag/commtag/formats/internal/syntax/rows"
	"github.com/commtag/commtag/internal/remedy"
)

// tableOfNodes is the refusal of a table that has a row for each node.
func (p *Plan) tableOfNodes() error {
	what, how := "a table of nodes", "adding a header and naming"
	if p.table.Titles != nil {
		what += " (" + rows.List(p.table.Titles) + ")"
		how = "naming"
	}
	return remedy.Errorf("this is %s, not of edges; give the edges as the graph and this file as %s, "+
		"or link the nodes that are alike by %s their columns with %s; if it does hold edges, %s",
		what, remedy.Nodes, how, remedy.SimilarBy, nameTheEnds)
}

// listsVectors recognises a table of embeddings or measurements: beside a key it has
// fractions or lists of them, and no two columns that look like ends.
func (p *Plan) listsVectors() bool {
	if _, _, named := NamedEnds(p.table.Titles); named || p.table.Ordered || len(p.table.Rows) < 2 {
		return false
	}
	var names []*profile
	fractions, vectors := 0, 0
	for _, c := range p.profiles {
		switch {
		case c.kind == Real:
			fractions++
		case c.holdsVectors():
			vectors++
		case c.kind == Text || c.kind == Integer:
			names = append(names, c)
		}
	}
	if len(names) > 1 && p.table.Titles != nil && names[0].title == "" {
		names = names[1:] // pandas' index
	}
	const fewestAlone, fewestAmongOthers = 2, 4
	switch {
	case vectors == 0 && (fractions < fewestAlone || len(names) != 1 && fractions < fewestAmongOthers):
		return false
	case len(names) > 0 && len(names[0].counts) < len(p.table.Rows):
		return false
	}
	// Nodes may have names such as 1.2, which then recur at the other end.
	if shared, apart := overlap(p.profiles[0], p.profiles[min(1, len(p.profiles)-1)]); shared >= someOverlap && apart {
		return false
	}
	for j, b := range names {
		for _, a := range names[:j] {
			if shared, _ := overlap(a, b); shared >= someOverlap || twins(a.words, b.words) || alike(a, b) && !b.few() {
				return false
			}
		}
	}
	return true
}

// holdsVectors reports whether most cells are lists of fractions.
func (c *profile) holdsVectors() bool {
	vectors := 0
	for _, cell := range c.cells {
		if strings.HasPrefix(cell, "[") && strings.Contains(cell, ".") && strings.Trim(cell, "[]0123456789.eE+-, \n") == "" {
			vectors++
		}
	}
	return 2*vectors > c.filled
}

// listsNodes recognises a table with a row for each node: one column is a key, and
// even the best pair shows no sign of being edges.
func (p *Plan) listsNodes(ranked []pair) bool {
	best := ranked[0]
	find := func(names []string, except int, distinct bool) int {
		for i, c := range p.profiles {
			if i != except && slices.Contains(names, rows.Fold(c.title)) && (!distinct || len(c.counts) == c.filled) {
				return i
			}
		}
		return None
	}
	key := find(keyNames, None, true)
	if first := p.profiles[0]; isID(first.title) && first.unique() {
		key = 0
	}
	grouped := find(groupingNames, key, false) != None
	switch {
	case key == None || best.named && best.objection < againstKind:
		return false
	case !p.meet(best):
		return true
	case grouped && !isID(p.profiles[key].title):
		return true
	case best.overlap >= someOverlap && !p.profiles[best.target].measure && !grouped:
		return false
	}
	plausible := func(q pair) bool { return q.alike && !q.coarse && q.source != key && q.objection < againstKind }
	keyed := slices.Contains(keyNames, rows.Fold(p.profiles[key].title))
	if keyed && rows.Find(p.table.Titles, "labels") != None { // as Neo4j's tools export nodes
		return true
	}
	fallsApart := key == 0 && p.onlyStars(best) && !slices.ContainsFunc(ranked, plausible) && len(p.profiles) > 2
	return find(labelNames, key, true) != None || keyed && (fallsApart || grouped)
}

// meet reports whether any row has a value in both columns. Where each kind of node fills
// columns of its own, none does.
func (p *Plan) meet(q pair) bool {
	a, b := p.profiles[q.source], p.profiles[q.target]
	for i := range a.cells {
		if a.cells[i] != "" && b.cells[i] != "" {
			return true
		}
	}
	return len(a.cells) == 0
}
