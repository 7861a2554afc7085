package algo

import "slices"

var nilpAlgorithm = algorithm{
	name:    "nilp",
	summary: "order and votes by alpha-degree neighbourhood impact",
	params: []param{{
		name: "alpha", fallback: "2", min: 1, max: unbounded, integer: true,
		summary: "how many steps away a node's impact is averaged",
	}, {
		name: "ties", fallback: "smallest", words: []string{"smallest", "random"},
		summary: "a tie keeps the node's label or else takes the smallest; or is drawn from the seed, as in the paper",
	}},
	run: nilp,
}

// nilp is label propagation based on alpha-degree neighbourhood impact (2014).
// Nodes in dense surroundings have a low impact: they go first, and their votes
// count for little.
func nilp(r *run) outcome {
	p := newPropagation(r)
	vi := impact(r, p.weights, r.params["alpha"].(int))
	p.order = r.ascending(vi)
	p.voice = vi

	if r.params["ties"] == "random" {
		random := r.random()
		p.tie = func(v int32, best []vote) int32 {
			p.revisit(v) // to draw again
			return best[random.IntN(len(best))].label
		}
	}

	// If the share of nodes that kept their label falls, the sweep is undone.
	before, changedBefore := slices.Clone(p.labels), len(p.labels)
	p.stop = func(changed int) bool {
		if changed > changedBefore {
			p.labels = before
			return true
		}
		copy(before, p.labels)
		changedBefore = changed
		return false
	}
	return p.propagate()
}

// impact returns VI(alpha). VI(1) is one over a node's total weight, as in the
// paper's example; its equations, taken literally, give 1 everywhere. VI(a) is
// the weighted mean of VI(a-1) over the node's neighbours.
func impact(r *run, weights []float64, alpha int) []float64 {
	degree := r.weightedDegrees(weights)
	vi := slices.Repeat([]float64{1}, len(degree))
	for a := 1; ; a++ {
		for v, k := range degree {
			if k > 0 {
				vi[v] /= k
			}
		}
		if a == alpha || r.stopped() {
			return vi
		}
		vi = r.neighborSums(vi, weights)
	}
}
