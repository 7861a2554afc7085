package distributed

import (
	"cmp"
	"slices"
)

type arc struct {
	ends   uint64
	weight float64
}

func (a arc) from() int32 { return int32(a.ends >> 32) }
func (a arc) to() int32   { return int32(uint32(a.ends)) }

// sortArcs sorts by ends, and then by weight, which fixes the order in which parallel arcs add up.
// It is a radix sort, as comparing took most of the time of packing. It uses both slices, and returns both.
func sortArcs(arcs, spare []arc) (sorted, other []arc) {
	const digitBits, mask = 11, 1<<11 - 1
	spare = slices.Grow(spare[:0], len(arcs))[:len(arcs)]
	used := uint64(0)
	for _, a := range arcs {
		used |= a.ends
	}
	for _, shift := range [...]int{0, digitBits, 2 * digitBits, 32, 32 + digitBits, 32 + 2*digitBits} {
		if uint32(used>>(shift&32))>>(shift%32) == 0 { // no node has so high a digit
			continue
		}
		var starts [mask + 2]int
		for _, a := range arcs {
			starts[a.ends>>shift&mask+1]++
		}
		for digit := range mask {
			starts[digit+1] += starts[digit]
		}
		for _, a := range arcs {
			at := &starts[a.ends>>shift&mask]
			spare[*at] = a
			*at++
		}
		arcs, spare = spare, arcs
	}
	for lo, hi := 0, 0; lo < len(arcs); lo = hi {
		for hi < len(arcs) && arcs[hi].ends == arcs[lo].ends {
			hi++
		}
		if hi-lo > 1 {
			slices.SortFunc(arcs[lo:hi], func(a, b arc) int { return cmp.Compare(a.weight, b.weight) })
		}
	}
	return arcs, spare
}
