package graph

import (
	"cmp"
	"math/bits"
	"slices"
)

// A bucketSorter is one thread's scratch space. Its methods sort a bucket in
// place, store the rows' lengths, and return their sum.
type bucketSorter struct {
	rows         []uint16
	ends         []int
	pairs, spare []uint64 // row and neighbour
	arcs         []weightedArc
}

type weightedArc struct {
	to     int32
	weight float64
}

// takeRows moves the bits above nodeBits out of the neighbours, and returns them.
func (s *bucketSorter) takeRows(neighbors []int32, nodeBits uint) []uint16 {
	s.rows = slices.Grow(s.rows[:0], len(neighbors))[:len(neighbors)]
	for i, packed := range neighbors {
		s.rows[i], neighbors[i] = uint16(uint32(packed)>>(nodeBits&31)), packed&(1<<(nodeBits&31)-1)
	}
	return s.rows
}

// rowStarts returns where each row begins. Used as cursors, they end up at the rows' ends.
func (s *bucketSorter) rowStarts(rows []uint16, n int) []int {
	s.ends = append(s.ends[:0], make([]int, n)...)
	for _, row := range rows {
		s.ends[row]++
	}
	startsFromCounts(s.ends)
	return s.ends
}

// plain is a radix sort: by the digits of the neighbour, and last by the row.
// It is faster than sorting each row by comparisons.
func (s *bucketSorter) plain(rows []uint16, neighbors []int32, lengths []int) (kept int) {
	const digitBits = 11
	s.pairs, s.spare = slices.Grow(s.pairs[:0], len(rows))[:len(rows)], slices.Grow(s.spare[:0], len(rows))[:len(rows)]
	var used int32
	for i, row := range rows {
		s.pairs[i], used = uint64(row)<<32|uint64(neighbors[i]), used|neighbors[i]
	}
	for shift := uint(0); used>>shift != 0; shift += digitBits {
		s.sortByDigit(shift, min(digitBits, uint(bits.Len32(uint32(used>>shift)))))
	}
	s.sortByDigit(32, uint(bits.Len(uint(len(lengths)))))
	for i, pair := range s.pairs {
		if i == 0 || pair != s.pairs[i-1] {
			neighbors[kept] = int32(pair)
			kept++
			lengths[pair>>32]++
		}
	}
	return kept
}

// sortByDigit sorts the pairs, stably, by some of their bits.
func (s *bucketSorter) sortByDigit(shift, width uint) {
	s.ends = append(s.ends[:0], make([]int, 1<<width)...)
	next, mask, to := s.ends, uint64(1)<<width-1, s.spare
	shift &= 63
	for _, pair := range s.pairs {
		next[pair>>shift&mask]++
	}
	startsFromCounts(next)
	for _, pair := range s.pairs {
		digit := pair >> shift & mask
		to[next[digit]] = pair
		next[digit]++
	}
	s.pairs, s.spare = to, s.pairs
}

func startsFromCounts(counts []int) {
	total := 0
	for i, count := range counts {
		counts[i], total = total, total+count
	}
}

func (s *bucketSorter) weighted(rows []uint16, neighbors []int32, weights []float64, lengths []int) (kept int) {
	ends := s.rowStarts(rows, len(lengths))
	s.arcs = slices.Grow(s.arcs[:0], len(rows))[:len(rows)]
	for i, row := range rows {
		s.arcs[ends[row]] = weightedArc{neighbors[i], weights[i]}
		ends[row]++
	}
	start := 0
	for row, end := range ends {
		arcs := s.arcs[start:end]
		sortArcs(arcs)
		for i, arc := range arcs {
			if i > 0 && arc.to == arcs[i-1].to {
				weights[kept-1] += arc.weight
				continue
			}
			neighbors[kept], weights[kept] = arc.to, arc.weight
			kept++
			lengths[row]++
		}
		start = end
	}
	return kept
}

// sortArcs sorts a row by neighbour. Parallel arcs come lightest first, so that the
// rounding of their sum does not depend on the order of the input.
func sortArcs(arcs []weightedArc) {
	// Most rows are short, and there insertion beats calling a function for each comparison.
	const short = 48
	if len(arcs) > short {
		slices.SortFunc(arcs, func(x, y weightedArc) int {
			if x.to != y.to {
				return int(x.to - y.to)
			}
			return cmp.Compare(x.weight, y.weight)
		})
		return
	}
	for i, arc := range arcs {
		for ; i > 0 && (arcs[i-1].to > arc.to || arcs[i-1].to == arc.to && arcs[i-1].weight > arc.weight); i-- {
			arcs[i] = arcs[i-1]
		}
		arcs[i] = arc
	}
}
