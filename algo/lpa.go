package algo

var lpaAlgorithm = algorithm{
	name:    "lpa",
	summary: "classic label propagation, with random order and ties (Raghavan et al.)",
	run:     lpa,
}

// lpa is the algorithm of Raghavan, Albert and Kumara (2007). Nodes, in random
// order, take the label with the most weight among their neighbours, and one
// at random on a tie. It ends when every node holds such a label.
//
// Only nodes whose neighbourhood changed are visited again (Traag and Šubelj 2023).
func lpa(r *run) outcome {
	// Ties can wander for ever, along a path for one. After this many sweeps
	// a tied node keeps its label, so that every move is a gain and the loop ends.
	const wanderingSweeps = 30

	offsets, neighbors, _ := r.g.CSR()
	out := outcome{labels: identity(r.g.Order())}
	s := newBlockSweeper(r.pool, r.random(), offsets, neighbors, out.labels)
	p := &majority{offsets: offsets, weights: r.safeWeights(), labels: out.labels}
	for !out.converged && out.sweeps < r.maxSweeps && !r.stopped() {
		p.salt, p.loyal = s.random.Uint64(), out.sweeps >= wanderingSweeps
		s.sweep(p)
		out.sweeps++
		r.swept()
		p.loyal = true
		out.converged = s.settled(p)
	}
	return out
}

// majority is the policy of lpa.
type majority struct {
	offsets []int
	weights []float64
	labels  []int32
	salt    uint64 // draws the ties of one sweep
	loyal   bool   // a tie keeps the node's own label
}

func (p *majority) choose(t *tally, v int32, seen []int32) (int32, float32) {
	own, weights := p.labels[v], p.weights
	if weights != nil {
		weights = weights[p.offsets[v]:p.offsets[v+1]]
	}
	if weights == nil && 2*occurrences(seen, own) > len(seen) {
		return own, 0
	}
	best := keepBest(count(t, seen, weights))
	if len(best) == 0 || p.loyal && weightOf(best, own) > 0 {
		return own, 0
	}
	return best[mix(p.salt+uint64(v))>>32*uint64(len(best))>>32].label, 0
}

func (*majority) accept(int32, int32, float32) bool { return true }

// occurrences counts how often label is among seen.
func occurrences(seen []int32, label int32) int {
	n := 0
	for _, l := range seen {
		n += int(uint32((l^label)-1) >> 31)
	}
	return n
}
