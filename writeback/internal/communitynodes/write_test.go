package communitynodes

import (
	"slices"
	"testing"

	"github.com/commtag/commtag/internal/collect/lists"
)

func TestWritersShareNoCommunity(t *testing.T) {
	var members []int64
	for community, size := range []int{4000, 4000, 4000, 25_000, 10_000, 1} {
		members = append(slices.Repeat([]int64{int64(community)}, size), members...)
	}
	sizes := lists.Map(byCommunity(members, func(c int64) int64 { return c }), func(part []int64) int { return len(part) })
	if want := []int{8000, 4000, 25_000, 10_000, 1}; !slices.Equal(sizes, want) {
		t.Errorf("got parts of %v, want %v", sizes, want)
	}
}
