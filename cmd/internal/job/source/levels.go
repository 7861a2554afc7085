package source

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/commtag/commtag/graph"
	"github.com/commtag/commtag/writeback"
)

// levelsOf names the attribute that lists the levels beside a community attribute.
func levelsOf(community string) string {
	names := writeback.Options{Community: community, Levels: true}.Written()
	return names[len(names)-1]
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
