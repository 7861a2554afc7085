package columns

import (
	"slices"

	"github.com/commtag/commtag/formats/internal/syntax/rows"
)

// IsNodeHeader recognises a row that has a usual title for the ids of nodes.
func IsNodeHeader(row rows.Row) bool {
	titles := row.Texts()
	return slices.ContainsFunc(titles, isKey) && !slices.ContainsFunc(titles, IsNumber)
}

func isKey(title string) bool { return slices.Contains(keyNames, rows.Fold(title)) || isID(title) }

// ChooseKey returns the column of ids in a table of nodes. It is the one whose cells
// name the most ends of edges, with a preference for a usual title and for no repeats.
func ChooseKey(t Table, isEnd func(cell string) bool) int {
	best, most := 0, 0.0
	for i := range min(max(len(t.Titles), rows.Width(t.Rows)), maxCandidates) {
		c, score := newProfile(t, i), 0.5 // so that titles decide where nothing matches
		for cell := range c.counts {
			if isEnd(cell) {
				score++
			}
		}
		if isKey(c.title) {
			score *= 2
		}
		if len(c.counts) < len(t.Rows) {
			score /= 4
		}
		if score > most {
			best, most = i, score
		}
	}
	return best
}
