package nearest

import (
	"context"
	"math"
	"slices"

	"github.com/commtag/commtag/algo/prepare/similar/internal/points"
)

// A tree divides nodes by the planes halfway between two of them, again and again. The two are
// chosen by their hashes, so that most planes stay where they are when a few nodes come or go.
type tree struct {
	*search
	leaves [][]int32
	right  []int32
}

// split reorders the members, and appends their leaves.
func (t *tree) split(ctx context.Context, members []int32, salt uint64) {
	for len(members) > t.leafSize && ctx.Err() == nil {
		left := t.divide(members, t.plane(members, salt), salt)
		if left == 0 || left == len(members) {
			left = t.divide(members, nil, salt)
		}
		t.split(ctx, members[:left], points.Mix(salt))
		members, salt = members[left:], points.Mix(salt+1)
	}
	t.leaves = append(t.leaves, members)
}

// plane returns the difference of two members' rows, or nil if all rows are equal.
func (t *tree) plane(members []int32, salt uint64) []int16 {
	first := t.draw(members, salt, nil)
	normal := slices.Clone(t.draw(members, salt, first))
	for i := range normal {
		normal[i] -= first[i]
	}
	return normal
}

// draw returns the row of a random member, other than the given row, or nil if there is none.
func (t *tree) draw(members []int32, salt uint64, other []int16) (row []int16) {
	lowest := uint64(math.MaxUint64)
	for _, v := range members {
		if lot := points.Mix(t.hashes[v] ^ salt); lot < lowest && !slices.Equal(t.set.Row(int(v)), other) {
			lowest, row = lot, t.set.Row(int(v))
		}
	}
	return row
}

// divide moves the members on one side of a plane to the front, in their order, and counts them.
// Without a plane it divides them at random.
func (t *tree) divide(members []int32, normal []int16, salt uint64) (left int) {
	t.right = slices.Grow(t.right[:0], len(members))[:len(members)]
	for i, v := range members {
		var side int64
		if normal != nil {
			side = points.Dot(normal, t.set.Row(int(v)))
		} else {
			side = int64(points.Mix(t.hashes[v] + salt))
		}
		// Writing to both sides spares a branch that no processor can predict.
		members[left], t.right[i-left] = v, v
		left += int(uint64(side) >> 63)
	}
	copy(members[left:], t.right)
	return left
}
