package algo

import (
	"math"
	"slices"
)

var lhlcAlgorithm = algorithm{
	name:    "lhlc",
	summary: "labels weaken with every hop, and hubs have a louder vote (Leung et al.)",
	params: []param{{
		name: "m", fallback: "0.1", min: -10, max: 10,
		summary: "the power of a neighbour's degree in its vote",
	}, {
		name: "delta", fallback: "0.05", max: 1,
		summary: "the score that a label loses with each hop",
	}, orderParam},
	run: lhlc,
}

// lhlc is the algorithm of Leung, Hui, Liò and Crowcroft (2009). Neighbour j
// votes with score(j) * d(j)^m * w. Scores start at 1, and a node that changes
// its label takes the best score among the neighbours that hold it, less delta.
// A label whose score is used up casts no vote, rather than a negative one.
func lhlc(r *run) outcome {
	m, delta := r.params.float("m"), r.params.float("delta")
	preference := r.perNode(func(v int) float64 { return math.Pow(float64(max(1, r.g.Degree(v))), m) })
	hops := make([]int32, len(preference)) // a node's score is 1 - hops*delta

	p := newPropagation(r)
	p.order = r.chosenOrder()
	p.voice = slices.Clone(preference)
	p.moved = func(v, _, to int32) {
		fewest := int32(math.MaxInt32 - 1)
		for _, w := range p.around(v) {
			if p.labels[w] == to {
				fewest = min(fewest, hops[w])
			}
		}
		hops[v], p.voice[v] = fewest+1, 0
		if score := 1 - float64(float64(hops[v])*delta); score > tolerance {
			p.voice[v] = score * preference[v]
		}
	}
	return p.propagate()
}
