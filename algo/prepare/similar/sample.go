package similar

import (
	"iter"

	"github.com/commtag/commtag/algo/prepare/similar/internal/points"
)

const sampledNodes = 1 << 13

// A sample is the edges of some nodes, within a part of the graph whose nodes all have vectors.
type sample struct {
	*linker
	set     *points.Set
	inPart  []bool
	members []int
}

func (l *linker) sample(set *points.Set, inPart func(v int) bool) *sample {
	s := &sample{linker: l, set: set, inPart: make([]bool, len(set.Has))}
	for v, has := range set.Has {
		s.inPart[v] = has && l.g.Degree(v) > 0 && inPart(v)
	}
	s.members = l.nodes.Sample(s.inPart, sampledNodes)
	return s
}

func everywhere(int) bool { return true }

// arcs yields v's neighbours in the part, with tempered weights.
func (s *sample) arcs(v int) iter.Seq2[int, float64] {
	return func(yield func(int, float64) bool) {
		weights := s.g.Weights(v)
		for i, w := range s.g.Neighbors(v) {
			weight := 1.0
			if weights != nil {
				weight = float64(s.temper(weights[i]))
			}
			if s.inPart[w] && !yield(int(w), weight) {
				return
			}
		}
	}
}

// eachEdge gives the vectors at the ends of each edge, once. The members have the lowest
// hashes, so the end with the lower hash is always a member.
func (s *sample) eachEdge(do func(x, y []int16, weight float64)) {
	for _, v := range s.members {
		for w, weight := range s.arcs(v) {
			if s.nodes.Hashes[v] < s.nodes.Hashes[w] {
				do(s.set.Row(v), s.set.Row(w), weight)
			}
		}
	}
}

// mean returns the mean vector at the ends of the edges. Unless it is subtracted, any
// direction in which the hubs stand out passes for agreement.
func (s *sample) mean() []float64 {
	mean, ends := make([]float64, s.set.Width), 0.0
	s.eachEdge(func(x, y []int16, weight float64) {
		ends += 2 * weight
		for i := range mean {
			mean[i] += weight * float64(int(x[i])+int(y[i])) // is exact, fused or not
		}
	})
	for i := range mean {
		mean[i] /= max(1, ends)
	}
	return mean
}
