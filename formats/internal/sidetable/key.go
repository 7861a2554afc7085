package sidetable

import (
	"bytes"

	"golang.org/x/text/unicode/norm"

	"github.com/commtag/commtag/formats/internal/guess/columns"
	"github.com/commtag/commtag/formats/internal/syntax/rows"
	"github.com/commtag/commtag/internal/value/number"
)

// find returns the node that a cell names, or None. Failing the exact name, it
// takes one that differs only in how it is stored: as a real, or with its accents apart.
func (t *Table) find(side string, c rows.Cell) int {
	text := t.Text(c)
	if v := t.opt.Find(t.nameOf(side, text)); v != None {
		return v
	}
	if digits, ok := number.AsInteger(text); ok {
		return t.opt.Find(t.nameOf(side, digits))
	}
	for _, twin := range [][]byte{norm.NFC.Bytes(text), norm.NFD.Bytes(text), c.Text} {
		if bytes.Equal(twin, text) {
			continue
		}
		if v := t.opt.Find(t.nameOf(side, twin)); v != None {
			return v
		}
	}
	return None
}

// nameOf returns a name that is valid until the next call.
func (t *Table) nameOf(side string, text []byte) []byte {
	if side == "" {
		return text
	}
	t.name = append(append(t.name[:0], side...), text...)
	return t.name
}

// ChooseKey sets Key to the candidate whose cells name the most nodes, with a preference
// for a usual title and for no repeats. Of equals it takes the first.
func (t *Table) ChooseKey(candidates []int) {
	most := 0.0
	for _, i := range candidates {
		side := ""
		matches, distinct := t.count(i, side)
		if matches == 0 {
			side, matches = t.sideOf(i)
		}
		score := 0.5 + float64(matches) // so that titles decide where nothing matches
		if side != "" || columns.IsKey(t.Title(i)) {
			score *= 2
		}
		if distinct < len(t.Data) {
			score /= 4
		}
		if score > most {
			t.Key, t.Side, most = i, side, score
		}
	}
}

// IsSide reports whether column i holds the ids of one side of a bipartite graph.
func (t *Table) IsSide(i int) bool {
	side, _ := t.sideOf(i)
	return side != ""
}

// sideOf returns the side of a bipartite graph that a column is titled after, and the
// nodes that it names there.
func (t *Table) sideOf(i int) (side string, matches int) {
	side = t.Title(i)
	if known := rows.Find(t.opt.Sides, side); known != None {
		side = t.opt.Sides[known]
	}
	if side == "" {
		return "", 0
	}
	matches, _ = t.count(i, side+":")
	if matches == 0 {
		return "", 0
	}
	return side + ":", matches
}

// count returns how many distinct cells of a column's sample name nodes, and how many there are.
func (t *Table) count(column int, side string) (matches, distinct int) {
	seen := map[string]bool{"": true}
	for _, row := range t.Data {
		if cell := row.At(column); !seen[cell] {
			seen[cell] = true
			if t.find(side, row.Cells[column]) != None {
				matches++
			}
		}
	}
	return matches, len(seen) - 1
}
