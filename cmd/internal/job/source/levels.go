package source

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/commtag/commtag/formats"
	"github.com/commtag/commtag/graph"
	"github.com/commtag/commtag/internal/value/column"
)

// addLevels gives a table the levels that are stored beside its attribute.
func (in *Input) addLevels(table *formats.Table, community string) {
	table.Levels = levelsIn(in.valuesOf(column.Beside(community, column.Levels)))
	if table.Level() < 0 {
		table.Levels = nil // They are left from another run, or are something else.
	}
}

// levelsIn returns the levels that each node's list gives, or nil unless all
// the lists are of integers and of one length.
func levelsIn(lists []any) [][]int64 {
	var levels [][]int64
	for v, value := range lists {
		if value == nil {
			continue
		}
		path := integersIn(value)
		if levels == nil {
			for range path {
				levels = append(levels, slices.Repeat([]int64{graph.NoCommunity}, len(lists)))
			}
		}
		if len(path) == 0 || len(path) != len(levels) {
			return nil
		}
		for i, id := range path {
			levels[i][v] = id
		}
	}
	return levels
}

// integersIn returns nil for anything but a list of integers. Formats that have
// no lists hold one as text, such as "[3, 7]".
func integersIn(value any) []int64 {
	var ids []int64
	for word := range strings.FieldsFuncSeq(fmt.Sprint(value), func(r rune) bool { return strings.ContainsRune(" ,[]", r) }) {
		id, err := strconv.ParseInt(word, 10, 64)
		if err != nil {
			return nil
		}
		ids = append(ids, id)
	}
	return ids
}
