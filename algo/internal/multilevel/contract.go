package multilevel

import (
	"math"
	"math/bits"
	"slices"

	"github.com/commtag/commtag/algo/internal/engine"
)

// contract returns the network that has one node for each of the labels 0 to n-1.
func (g *network) contract(p *engine.Pool, labels []int32, n int) *network {
	up := &network{offsets: make([]int, n+1), volume: make([]float64, n), members: make([]int32, n), total: g.total}
	for v, c := range labels {
		up.volume[c] += g.volume[v]
		up.members[c] += g.size(int32(v))
	}
	if n == 1 { // every edge is inside
		return up
	}
	if g.dropped != nil {
		up.dropped = make([]float64, n)
		for v, c := range labels {
			up.dropped[c] += g.dropped[v]
		}
	}
	groups := groupBy(labels, n)
	if len(g.neighbors) < engine.MinParallelArcs { // one thread writes the rows in place
		m := rowMerger{neighbors: make([]int32, 0, len(g.neighbors)), weights: make([]float32, 0, len(g.neighbors))}
		for c := range int32(n) {
			up.offsets[c+1] = up.offsets[c] + m.merge(g, labels, groups.of(c), n)
		}
		up.neighbors, up.weights = m.neighbors, m.weights
		return up
	}
	up.mergeRowsOf(p, g, labels, groups)
	return up
}

// mergeRowsOf fills in the rows of a contraction of below, on all threads.
func (g *network) mergeRowsOf(p *engine.Pool, below *network, labels []int32, groups groups) {
	n, tasks := g.order(), groups.tasks()
	parts := make([]network, len(tasks)-1)
	// The edges between communities hardly shrink when a few of those merge. The parts then wait
	// in the array that will hold the result, which halves the memory that this takes.
	inPlace := below.members != nil && n > below.order()/2
	if inPlace {
		g.neighbors, g.weights = make([]int32, len(below.neighbors)), make([]float32, len(below.neighbors))
		start := 0
		for task := range parts {
			parts[task] = network{neighbors: g.neighbors[start:start], weights: g.weights[start:start]}
			for _, v := range groups.span(tasks[task], tasks[task+1]) {
				start += len(below.row(v))
			}
		}
	}
	mergers := make([]rowMerger, p.Threads)
	p.Each(len(parts), func(thread, task int) {
		m, part := &mergers[thread], &parts[task]
		m.neighbors, m.weights, m.ahead, m.unread = m.neighbors[:0], m.weights[:0], nil, groups.span(tasks[task], tasks[task+1])
		for c := tasks[task]; c < tasks[task+1]; c++ {
			g.offsets[c+1] = m.merge(below, labels, groups.of(c), n)
		}
		part.neighbors, part.weights = append(part.neighbors, m.neighbors...), append(part.weights, m.weights...)
	})
	for c := range n {
		g.offsets[c+1] += g.offsets[c]
	}
	gather := func(_, task int) {
		copy(g.neighbors[g.offsets[tasks[task]]:], parts[task].neighbors)
		copy(g.weights[g.offsets[tasks[task]]:], parts[task].weights)
	}
	if !inPlace {
		g.neighbors, g.weights = make([]int32, g.offsets[n]), make([]float32, g.offsets[n])
		p.Each(len(parts), gather)
		return
	}
	for task := range parts { // in order, as each may overwrite where those before it waited
		gather(0, task)
	}
	g.neighbors, g.weights = g.neighbors[:g.offsets[n]], g.weights[:g.offsets[n]]
}

// A rowMerger is one thread's scratch space for contraction.
type rowMerger struct {
	engine.Tally
	unread    []int32   // the task's nodes whose rows have not been gathered
	ahead     []int32   // the labels that were gathered and not yet used
	sums      []float64 // by label
	touched   []int32
	marks     []uint64 // a bit for each label; all 0 between rows
	neighbors []int32
	weights   []float32
}

// merge appends the sorted row of the group that the given nodes form, and returns its length.
func (m *rowMerger) merge(g *network, labels, nodes []int32, n int) int {
	if m.sums == nil {
		m.sums, m.touched = make([]float64, n), make([]int32, n+1)
		m.marks = make([]uint64, n/64+1)
	}
	sums, touched, k := m.sums, m.touched, 0
	for _, v := range nodes {
		weights := g.rowWeights(v)
		for i, c := range m.next(g, labels, v) {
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
	touched = touched[:k]
	m.sort(touched)
	before, own := len(m.neighbors), labels[nodes[0]]
	neighbors, weights, end := slices.Grow(m.neighbors, k)[:before+k], slices.Grow(m.weights, k)[:before+k], before
	for _, c := range touched {
		neighbors[end], weights[end], sums[c] = c, float32(sums[c]), 0
		end += int(engine.Bit(c != own))
	}
	m.neighbors, m.weights = neighbors[:end], weights[:end]
	return end - before
}

// sort sorts distinct labels. Unless they are few among many, it is quicker to
// mark them and read the marks off in order.
func (m *rowMerger) sort(labels []int32) {
	if len(labels)*len(labels) < len(m.marks) || len(labels) < len(m.marks)/32 {
		slices.Sort(labels)
		return
	}
	for _, c := range labels {
		m.marks[c>>6] |= 1 << (c & 63)
	}
	for i, k := 0, 0; k < len(labels); i++ {
		for word := m.marks[i]; word != 0; word &= word - 1 {
			labels[k] = int32(i*64 + bits.TrailingZeros64(word))
			k++
		}
		m.marks[i] = 0
	}
}

// next returns the labels around v, which must be the task's next node.
func (m *rowMerger) next(g *network, labels []int32, v int32) []int32 {
	if len(g.neighbors) < engine.MinParallelArcs { // it is all in the cache
		return m.Gather(labels, g.row(v))
	}
	degree := len(g.row(v))
	for len(m.ahead) < degree {
		batch := min(len(m.unread), engine.PrefetchBatch)
		m.ahead, m.unread = m.GatherRows(labels, g.offsets, g.neighbors, m.unread[:batch]), m.unread[batch:]
	}
	seen := m.ahead[:degree]
	m.ahead = m.ahead[degree:]
	return seen
}

// within returns g without the edges between different labels. The volumes stay
// as they are, so a move gains as much as it does in g.
func (g *network) within(labels []int32) *network {
	inner := &network{offsets: make([]int, g.order()+1), volume: g.volume, members: g.members, total: g.total}
	for v := range int32(g.order()) {
		weights := g.rowWeights(v)
		for i, w := range g.row(v) {
			if labels[w] == labels[v] {
				if inner.neighbors = append(inner.neighbors, w); weights != nil {
					inner.weights = append(inner.weights, weights[i])
				}
			}
		}
		inner.offsets[v+1] = len(inner.neighbors)
	}
	return inner
}
