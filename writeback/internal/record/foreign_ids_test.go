package record

import (
	"slices"
	"testing"
)

func TestRangesHoldJustTheWantedIDs(t *testing.T) {
	ids, wanted := []int64{-4, 1, 2, 5, 9, 10, 12, 20}, []int64{-4, 2, 5, 9, 12}
	ranges := RangesOf(ids, func(id int64) bool { return slices.Contains(wanted, id) })
	if want := (IDRanges{-4, -4, 2, 9, 12, 12}); !slices.Equal(ranges, want) {
		t.Fatalf("got %v, want %v", ranges, want)
	}
	for id := int64(-6); id < 22; id++ {
		if ranges.Index()(id) != ranges.Contain(id) {
			t.Errorf("Index and Contain differ at %d", id)
		}
	}
}
