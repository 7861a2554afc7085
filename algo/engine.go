package algo

import (
	"math"
	"slices"
)

// A propagation is the sequential engine behind the papers' variants. It visits
// the nodes one by one, and each takes, in place, the label with the highest
// score among its neighbours. A variant sets the fields in which it differs
// from that, and calls propagate.
type propagation struct {
	labels []int32

	// Order: the nodes of one sweep. By default, all of them in node order.
	order []int32

	// Vote: a neighbour's vote is the weight of its edge times its voice, and a
	// label's score is the sum of its votes. Nil weights or voices are all 1.
	// A node that hears no positive score keeps its label.
	weights []float64 // beside the graph's array of neighbours
	voice   []float64 // by node
	// rescore, if set, changes the scores that v hears. It may look beyond v's
	// neighbourhood, so every node is then visited in every sweep.
	rescore func(v int32, votes []vote)
	// moved, if set, is called after v has changed its label.
	moved func(v, from, to int32)

	// Tie: picks one of two or more best labels. By default, keepOrSmallest.
	tie func(v int32, best []vote) int32

	// Stop: is told how many nodes a sweep changed, if any did, and may end the
	// run. A sweep that changes nothing always ends it.
	stop func(changed int) bool

	r         *run
	offsets   []int
	neighbors []int32
	due       []uint64 // a bit for each node that might choose otherwise than it last did
	tally     tally
	seen      []int32   // the labels around the node being visited
	loud      []float64 // the votes of its neighbours
	isBest    []bool    // by label; all false between ties
	holding   []int32
}

// newPropagation gives every node its own label.
func newPropagation(r *run) *propagation {
	n := r.g.Order()
	p := &propagation{r: r, labels: identity(n), weights: r.safeWeights(), due: slices.Repeat([]uint64{math.MaxUint64}, n/64+1)}
	p.offsets, p.neighbors, _ = r.g.CSR()
	p.tie = func(v int32, best []vote) int32 { return keepOrSmallest(p.labels[v], best) }
	return p
}

func (p *propagation) propagate() outcome {
	if p.order == nil {
		p.order = identity(len(p.labels))
	}
	var out outcome
	for !out.converged && out.sweeps < p.r.maxSweeps && !p.r.stopped() {
		changed := p.sweep()
		out.sweeps++
		p.r.swept()
		out.converged = changed == 0 || p.stop != nil && p.stop(changed)
	}
	out.labels = p.labels
	return out
}

func (p *propagation) sweep() (changed int) {
	for batch := range slices.Chunk(p.order, prefetchBatch) {
		if p.r.stopped() {
			break
		}
		p.prefetch(batch)
		for _, v := range batch {
			if p.isDue(v) && p.visit(v) {
				changed++
			}
		}
	}
	return changed
}

func (p *propagation) prefetch(batch []int32) {
	var due [prefetchBatch]int32
	n := 0
	for _, v := range batch {
		due[n] = v
		n += int(bit(p.isDue(v)))
	}
	prefetchRows(p.offsets, p.neighbors, due[:n])
}

func (p *propagation) isDue(v int32) bool { return p.due[v>>6]>>(v&63)&1 != 0 }

// visit lets v choose, and reports whether it took a new label.
func (p *propagation) visit(v int32) bool {
	if p.rescore == nil {
		p.due[v>>6] &^= 1 << (v & 63)
	}
	from, to := p.labels[v], p.choose(v)
	if to == from {
		return false
	}
	p.labels[v] = to
	// Neighbours that hold the new label only gained support, and need no visit.
	wakeOthers(p.due, p.around(v), p.seen, to)
	if p.moved != nil {
		p.moved(v, from, to)
	}
	return true
}

func (p *propagation) around(v int32) []int32 { return p.neighbors[p.offsets[v]:p.offsets[v+1]] }

func (p *propagation) choose(v int32) int32 {
	p.seen = p.tally.gather(p.labels, p.around(v))
	votes := count(&p.tally, p.seen, p.voices(v))
	if p.rescore != nil {
		p.rescore(v, votes)
	}
	switch best := keepBest(votes); len(best) {
	case 0:
		return p.labels[v]
	case 1:
		return best[0].label
	default:
		return p.tie(v, best)
	}
}

// voices returns the votes of v's neighbours, or nil if they are all 1.
func (p *propagation) voices(v int32) []float64 {
	var weights []float64
	if p.weights != nil {
		weights = p.weights[p.offsets[v]:p.offsets[v+1]]
	}
	if p.voice == nil {
		return weights
	}
	p.loud = pick(p.loud, p.voice, p.around(v))
	for i, weight := range weights {
		p.loud[i] = float64(p.loud[i] * weight)
	}
	return p.loud
}

// revisit has v visited in the next sweep even if no neighbour changes.
func (p *propagation) revisit(v int32) { p.due[v>>6] |= 1 << (v & 63) }

// holders returns, during a tie, those of v's neighbours that hold one of the
// best labels, in node order.
func (p *propagation) holders(v int32, best []vote) []int32 {
	around := p.around(v)
	if len(best) == len(around) {
		return around
	}
	if p.isBest == nil {
		p.isBest = make([]bool, len(p.labels))
	}
	for _, c := range best {
		p.isBest[c.label] = true
	}
	p.holding = slices.Grow(p.holding[:0], len(around))
	holding, n := p.holding[:len(around)], 0
	for i, l := range p.seen {
		holding[n] = around[i]
		n += int(bit(p.isBest[l]))
	}
	for _, c := range best {
		p.isBest[c.label] = false
	}
	return holding[:n]
}

// keepBest reduces votes, in place, to those tied for the highest score, or to
// none if no score is positive.
func keepBest(votes []vote) []vote {
	// The bits of floats that are not negative are ordered as the floats are,
	// and the maximum of integers needs no branch.
	var top int64
	for _, c := range votes {
		top = max(top, int64(math.Float64bits(c.weight)))
	}
	if top == 0 {
		return nil
	}
	bar, n := math.Float64frombits(uint64(top))*(1-tolerance), 0
	for _, c := range votes {
		votes[n] = c
		n += int(bit(c.weight >= bar))
	}
	return votes[:n]
}

// keepOrSmallest is the common rule for ties: a node keeps its own label if
// that is among the best, and otherwise takes the smallest.
func keepOrSmallest(own int32, best []vote) int32 {
	smallest := int32(math.MaxInt32)
	for _, c := range best {
		if c.label == own {
			return own
		}
		smallest = min(smallest, c.label)
	}
	return smallest
}

// pick returns the values of the given nodes, reusing the space of buffer.
func pick(buffer, values []float64, nodes []int32) []float64 {
	buffer = slices.Grow(buffer[:0], len(nodes))[:len(nodes)]
	for i, w := range nodes {
		buffer[i] = values[w]
	}
	return buffer
}

// bit turns a condition that is hard to predict into a number, without a branch.
func bit(b bool) uint8 {
	if b {
		return 1
	}
	return 0
}
