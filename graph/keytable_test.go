package graph

import (
	"context"
	"math/rand/v2"
	"slices"
	"testing"
)

func TestSortingKeysGivesUpWhenTold(t *testing.T) {
	keys := rand.New(rand.NewPCG(1, 2)).Perm(20_000)
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	sorts := func() bool {
		return slices.IsSorted(sortKeys(ctx, make([]int32, len(keys)), func(v int) int { return keys[v] }))
	}
	if !sorts() {
		t.Error("the keys are not sorted")
	}
	if cancel(); sorts() {
		t.Error("it sorted them all after the context was done")
	}
}
