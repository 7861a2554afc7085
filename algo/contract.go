package algo

import (
	"math"
	"slices"
)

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
		m.neighbors, m.weights, m.ahead, m.unread = m.neighbors[:0], m.weights[:0], nil, groups.span(tasks[task], tasks[task+1])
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
	unread    []int32   // the task's nodes whose rows have not been gathered
	ahead     []int32   // the labels that were gathered and not yet used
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
		for i, c := range m.next(l, labels, v) {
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

// next returns the labels around v, which must be the task's next node.
func (m *rowMerger) next(l *level, labels []int32, v int32) []int32 {
	degree := len(l.row(v))
	for len(m.ahead) < degree {
		batch := min(len(m.unread), prefetchBatch)
		m.ahead, m.unread = m.gatherRows(labels, l.offsets, l.neighbors, m.unread[:batch]), m.unread[batch:]
	}
	seen := m.ahead[:degree]
	m.ahead = m.ahead[degree:]
	return seen
}
