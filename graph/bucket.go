package graph

import (
	"cmp"
	"slices"
)

// A bucketSorter is one thread's scratch space. Its methods sort a bucket in
// place, store the rows' lengths, and return their sum.
type bucketSorter struct {
	ends []int
	ids  []int32
	arcs []weightedArc
}

type weightedArc struct {
	to     int32
	weight float64
}

// rowStarts returns where each row begins. Used as cursors, they end up at the rows' ends.
func (s *bucketSorter) rowStarts(rows []uint16, n int) []int {
	s.ends = append(s.ends[:0], make([]int, n)...)
	for _, row := range rows {
		s.ends[row]++
	}
	total := 0
	for row, count := range s.ends {
		s.ends[row], total = total, total+count
	}
	return s.ends
}

func (s *bucketSorter) plain(rows []uint16, neighbors []int32, lengths []int) (kept int) {
	ends := s.rowStarts(rows, len(lengths))
	s.ids = slices.Grow(s.ids[:0], len(rows))[:len(rows)]
	for i, row := range rows {
		s.ids[ends[row]] = neighbors[i]
		ends[row]++
	}
	start := 0
	for row, end := range ends {
		slices.Sort(s.ids[start:end])
		lengths[row] = copy(neighbors[kept:], slices.Compact(s.ids[start:end]))
		kept, start = kept+lengths[row], end
	}
	return kept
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
		// Parallel weights are added smallest first, so that the rounding does
		// not depend on the order of the input.
		slices.SortFunc(arcs, func(x, y weightedArc) int {
			if x.to != y.to {
				return int(x.to - y.to)
			}
			return cmp.Compare(x.weight, y.weight)
		})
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
