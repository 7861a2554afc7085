package record

import (
	"fmt"
	"slices"
	"strings"
)

// IDRanges lists the first and the last integer of each range.
type IDRanges []int64

// RangesOf returns the fewest ranges that hold the wanted ones of some ascending ids, and no other of them.
func RangesOf(ids []int64, wanted func(id int64) bool) (rs IDRanges) {
	open := false
	for _, id := range ids {
		switch {
		case !wanted(id):
			open = false
		case open:
			rs[len(rs)-1] = id
		default:
			rs, open = append(rs, id, id), true
		}
	}
	return rs
}

// Index returns a quick Contain for the ranges of RangesOf, which ascend.
func (rs IDRanges) Index() func(id int64) bool {
	return func(id int64) bool {
		i, isEnd := slices.BinarySearch(rs, id)
		return isEnd || i%2 == 1
	}
}

func (rs IDRanges) Contain(id int64) bool {
	_, found := rs.After(id, id+1)
	return found
}

// After looks for a range that has one of the ids from first to end-1, and returns the id after it.
func (rs IDRanges) After(first, end int64) (next int64, found bool) {
	for r := range slices.Chunk(rs, 2) {
		if first < end && first <= r[1] && r[0] < end {
			return r[1] + 1, true
		}
	}
	return 0, false
}

// With returns the ranges and one more, unless they already have both its ends.
func (rs IDRanges) With(first, last int64) IDRanges {
	if rs.Contain(first) && rs.Contain(last) {
		return rs
	}
	return append(slices.Clip(rs), first, last)
}

// WithoutAnyOf drops the ranges that hold one of the ids, as they do once adopted.
func (rs IDRanges) WithoutAnyOf(ids []int64) (left IDRanges) {
	for r := range slices.Chunk(rs, 2) {
		if !slices.ContainsFunc(ids, r.Contain) {
			left = append(left, r...)
		}
	}
	return left
}

// Excluded continues a Cypher condition so that it fails for a value in a range.
func (rs IDRanges) Excluded(value string) string {
	var condition strings.Builder
	for r := range slices.Chunk(rs, 2) {
		fmt.Fprintf(&condition, " AND NOT coalesce(%d <= %s <= %d, false)", r[0], value, r[1])
	}
	return condition.String()
}
