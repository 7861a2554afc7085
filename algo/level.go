package algo

import (
	"math"
	"slices"
)

// A level is a graph as multilevel sees it: the input, or a contraction of it
// whose nodes stand for groups of the input's nodes.
type level struct {
	offsets   []int
	neighbors []int32
	weights   []float32 // nil if all are 1
	volume    []float64 // weighted degree, counting the edges inside a group
	members   []int32   // the input's nodes in each group; nil for the input
	total     float64   // the sum of the volumes, 2m
}

// inputLevel returns the run's graph with its weights scaled to a mean of 1.
// Rounding them to 32 bits then leaves no trace of their unit.
func inputLevel(r *run) *level {
	offsets, neighbors, weights := r.g.CSR()
	l := &level{offsets: offsets, neighbors: neighbors, volume: make([]float64, r.g.Order())}
	if weights != nil && slices.Min(weights) < slices.Max(weights) {
		const smallest = 1e-30 // keeps an edge from rounding to nothing
		largest, mean := slices.Max(weights), 0.0
		for _, w := range weights {
			mean += w / largest
		}
		mean /= float64(len(weights))
		l.weights = make([]float32, len(weights))
		for i, w := range weights {
			l.weights[i] = float32(math.Max(w/largest/mean, smallest))
		}
	}
	for v := range l.volume {
		l.volume[v] = l.outward(int32(v))
		l.total += l.volume[v]
	}
	return l
}

func (l *level) order() int { return len(l.volume) }

func (l *level) row(v int32) []int32 { return l.neighbors[l.offsets[v]:l.offsets[v+1]] }

func (l *level) rowWeights(v int32) []float32 {
	if l.weights == nil {
		return nil
	}
	return l.weights[l.offsets[v]:l.offsets[v+1]]
}

// outward returns the weight of v's edges to other nodes.
func (l *level) outward(v int32) float64 {
	if l.weights == nil {
		return float64(l.offsets[v+1] - l.offsets[v])
	}
	sum := 0.0
	for _, w := range l.rowWeights(v) {
		sum += float64(w)
	}
	return sum
}

func (l *level) size(v int32) int32 {
	if l.members == nil {
		return 1
	}
	return l.members[v]
}

// contract returns the level that has one node for each of the labels 0 to n-1.
func (l *level) contract(p *pool, labels []int32, n int) *level {
	up := &level{offsets: make([]int, n+1), volume: make([]float64, n), members: make([]int32, n), total: l.total}
	for v, c := range labels {
		up.volume[c] += l.volume[v]
		up.members[c] += l.size(int32(v))
	}
	groups := groupBy(labels, n)
	tasks := groups.tasks()
	parts := make([]level, len(tasks)-1)
	mergers := make([]rowMerger, p.threads)
	p.each(len(parts), func(thread, task int) {
		m := &mergers[thread]
		m.neighbors, m.weights = m.neighbors[:0], m.weights[:0]
		for c := tasks[task]; c < tasks[task+1]; c++ {
			up.offsets[c+1] = m.merge(l, labels, groups.of(c), n)
		}
		parts[task] = level{neighbors: slices.Clone(m.neighbors), weights: slices.Clone(m.weights)}
	})
	for c := range n {
		up.offsets[c+1] += up.offsets[c]
	}
	up.neighbors, up.weights = make([]int32, up.offsets[n]), make([]float32, up.offsets[n])
	p.each(len(parts), func(_, task int) {
		copy(up.neighbors[up.offsets[tasks[task]]:], parts[task].neighbors)
		copy(up.weights[up.offsets[tasks[task]]:], parts[task].weights)
	})
	return up
}

// A rowMerger is one thread's scratch space for contraction.
type rowMerger struct {
	tally
	sums      []float64 // by label
	touched   []int32
	neighbors []int32
	weights   []float32
}

// merge appends the sorted row of the group that the given nodes form, and returns its length.
func (m *rowMerger) merge(l *level, labels, nodes []int32, n int) int {
	if m.sums == nil {
		m.sums, m.touched = make([]float64, n), make([]int32, n+1)
	}
	sums, touched, k := m.sums, m.touched, 0
	for _, v := range nodes {
		weights := l.rowWeights(v)
		for i, c := range m.gather(labels, l.row(v)) {
			weight := 1.0
			if weights != nil {
				weight = float64(weights[i])
			}
			touched[k] = c
			if math.Float64bits(sums[c]) == 0 {
				k++
			}
			sums[c] += weight
		}
	}
	if touched = touched[:k]; k > n/16 {
		k = 0
		for c, sum := range sums {
			m.touched[k] = int32(c)
			if math.Float64bits(sum) != 0 {
				k++
			}
		}
	} else {
		slices.Sort(touched)
	}
	before := len(m.neighbors)
	for _, c := range touched {
		if c != labels[nodes[0]] {
			m.neighbors, m.weights = append(m.neighbors, c), append(m.weights, float32(sums[c]))
		}
		sums[c] = 0
	}
	return len(m.neighbors) - before
}
