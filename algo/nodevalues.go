package algo

import (
	"math"
	"slices"
)

// perNode returns value(v) for every node, computed on all threads.
func (r *run) perNode(value func(v int) float64) []float64 {
	values := make([]float64, r.g.Order())
	r.pool.ranges(len(values), func(_, lo, hi int) {
		for v := lo; v < hi; v++ {
			values[v] = value(v)
		}
	})
	return values
}

// neighborSums returns, for every node, the sum of its neighbours' values, each
// times the weight of its edge. Nil weights are all 1.
func (r *run) neighborSums(values, weights []float64) []float64 {
	offsets, neighbors, _ := r.g.CSR()
	return r.perNode(func(v int) (sum float64) {
		lo, hi := offsets[v], offsets[v+1]
		if weights == nil {
			for _, w := range neighbors[lo:hi] {
				sum += values[w]
			}
			return sum
		}
		for i := lo; i < hi; i++ {
			sum += float64(weights[i] * values[neighbors[i]])
		}
		return sum
	})
}

// weightedDegrees returns the total weight of each node's edges. Nil weights are all 1.
func (r *run) weightedDegrees(weights []float64) []float64 {
	offsets, _, _ := r.g.CSR()
	return r.perNode(func(v int) float64 {
		if weights == nil {
			return float64(r.g.Degree(v))
		}
		return sumOf(weights[offsets[v]:offsets[v+1]])
	})
}

// safeWeights returns the graph's weights, or nil if it has none. Weights so
// large or small that their sums or reciprocals could overflow are scaled by a
// power of two, which changes no comparison between them.
func (r *run) safeWeights() []float64 {
	const safeExponent = 256
	_, _, weights := r.g.CSR()
	if len(weights) == 0 {
		return nil
	}
	_, exponent := math.Frexp(slices.Max(weights))
	if -safeExponent < exponent && exponent < safeExponent {
		return weights
	}
	scaled := make([]float64, len(weights))
	r.pool.ranges(len(scaled), func(_, lo, hi int) {
		for i := lo; i < hi; i++ {
			scaled[i] = math.Ldexp(weights[i], -exponent)
		}
	})
	return scaled
}

// coreNumbers returns each node's k-shell: the largest k for which it lies in
// a subgraph whose degrees are all k or more. It peels off the nodes of degree
// 0, 1, 2 ... in turn. A node waits for as many rounds as its core number,
// which is at most its degree, so the time is linear.
func (r *run) coreNumbers() []float64 {
	n := r.g.Order()
	offsets, neighbors, _ := r.g.CSR()
	degree := make([]int32, n) // among the nodes left; the core number once peeled
	for v := range degree {
		degree[v] = int32(r.g.Degree(v))
	}
	left, shell := identity(n), make([]int32, 0, n)
	for k := int32(0); len(left) > 0 && !r.stopped(); k++ {
		waiting := left[:0]
		for _, v := range left {
			if degree[v] == k {
				shell = append(shell, v)
			} else if degree[v] > k {
				waiting = append(waiting, v)
			}
		}
		for i := 0; i < len(shell) && !r.stopped(); i++ {
			if i%prefetchBatch == 0 {
				prefetchRows(offsets, neighbors, shell[i:min(i+prefetchBatch, len(shell))])
			}
			for _, w := range r.g.Neighbors(int(shell[i])) {
				d := degree[w]
				degree[w] = d - int32(bit(d > k))
				if d == k+1 {
					shell = append(shell, w)
				}
			}
		}
		left, shell = waiting, shell[:0]
	}
	return r.perNode(func(v int) float64 { return float64(degree[v]) })
}

func sumOf(values []float64) (sum float64) {
	for _, x := range values {
		sum += x
	}
	return sum
}
