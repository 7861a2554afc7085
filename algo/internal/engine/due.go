package engine

import (
	"math/bits"
	"slices"
)

// A DueSet holds the nodes that a sweep is to visit. Each thread has a
// bit for each node, so that all can mark at once, and their union counts.
type DueSet [][]uint64

// AllDue returns the set of all n nodes.
func AllDue(n, threads int) DueSet {
	all := slices.Repeat([]uint64{1<<64 - 1}, n/64+1)
	all[n/64] = 1<<(n%64) - 1
	d := DueSet{all}
	for range threads - 1 {
		d = append(d, make([]uint64, len(all)))
	}
	return d
}

// Nodes appends the due nodes from lo up to hi. If take is set, they are no longer due.
func (d DueSet) Nodes(list []int32, lo, hi int32, take bool) []int32 {
	for first := lo &^ 63; first < hi; first += 64 {
		mask := (uint64(1)<<min(hi-first, 64) - 1) &^ (1<<max(lo-first, 0) - 1)
		var word uint64
		for _, due := range d {
			word |= due[first>>6] & mask
			if take {
				due[first>>6] &^= mask
			}
		}
		for ; word != 0; word &= word - 1 {
			list = append(list, first+int32(bits.TrailingZeros64(word)))
		}
	}
	return list
}

// MarkOthersDue makes the nodes in row due, in one thread's bits, unless they hold the given label.
func MarkOthersDue(due []uint64, row, seen []int32, label int32) {
	for i, w := range row {
		differs := uint64(uint32(-(seen[i] ^ label)) >> 31)
		due[w>>6] |= differs << (w & 63)
	}
}
