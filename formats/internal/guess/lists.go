package guess

import (
	"slices"
	"strings"

	"github.com/commtag/commtag/formats/internal/guess/columns"
	"github.com/commtag/commtag/formats/internal/syntax/rows"
)

// Items returns the names in a cell such as "Ben, Cal", "2 3 4" or "['Ben', 'Cal']".
func Items(cell string) []string {
	inner := cell
	if len(cell) > 1 && (cell[0] == '[' && cell[len(cell)-1] == ']' || cell[0] == '{' && cell[len(cell)-1] == '}') {
		inner = cell[1 : len(cell)-1]
	}
	marks := ","
	if i := strings.IndexAny(inner, ";|"); i >= 0 {
		marks = inner[i : i+1]
	} else if strings.Trim(inner, "0123456789 ") == "" {
		marks = " "
	}
	var names []string
	for name := range strings.SplitSeq(inner, marks) {
		name = strings.TrimSpace(name)
		if inner != cell {
			name = strings.Trim(name, `'"`)
		}
		if name != "" {
			names = append(names, name)
		}
	}
	return names
}

// FindLists returns the column whose cells list nodes, and the column that has most of
// those nodes and no whole list. If there are none, both are columns.None.
func FindLists(data []rows.Row, width int) (owners, lists int) {
	const most = 32
	width = min(width, most)
	for j := range width {
		var cells, listed []string
		for _, row := range data {
			if cell := row.At(j); strings.ContainsAny(cell, ",;| ") && !IsValue(cell) {
				if names := Items(cell); len(names) > 1 {
					cells = append(cells, cell)
					listed = append(listed, names...)
				}
			}
		}
		for i := 0; i < width && len(cells) > 0; i++ {
			known := rows.Counts(data, i)
			isKnown := func(name string) bool { return known[name] > 0 }
			unknown := slices.DeleteFunc(slices.Clone(listed), isKnown)
			if 2*len(unknown) <= len(listed) && !slices.ContainsFunc(cells, isKnown) {
				return i, j
			}
		}
	}
	return columns.None, columns.None
}

// FirstItems returns the rows with each list in a column cut to one item, so that
// the column is judged by the names in it.
func FirstItems(data []rows.Row, column int) []rows.Row {
	if column == columns.None {
		return data
	}
	cut := slices.Clone(data)
	for i, row := range data {
		if names := Items(row.At(column)); len(names) > 0 {
			cut[i].Cells = slices.Clone(row.Cells)
			cut[i].Cells[column].Text = []byte(names[i%len(names)])
		}
	}
	return cut
}
