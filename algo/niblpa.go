package algo

import (
	"slices"

	"github.com/commtag/commtag/algo/measure"
)

var niblpaAlgorithm = algorithm{
	name:    "niblpa",
	summary: "order and ties by node influence, from core numbers (Xing et al.)",
	params: []param{{
		name: "alpha", fallback: auto, max: 1, words: []string{auto},
		summary: "how much a node's neighbours add to its influence; auto tries 0, 0.1 ... 1",
	}},
	run: niblpa,
}

// niblpa is the node influence based algorithm of Xing et al. (2014). The
// paper picks alpha for each network; auto does so by modularity, and takes the
// smallest alpha on a tie.
func niblpa(r *run) outcome {
	in := newInfluence(r)
	if r.params["alpha"] != auto {
		return in.propagate(r.params.float("alpha"))
	}
	const steps = 10
	var found [steps + 1]outcome
	var modularity [steps + 1]float64
	r.pool.each(len(found), func(_, i int) {
		if found[i] = in.propagate(float64(i) / steps); r.stopped() {
			return
		}
		community := make([]int64, r.g.Order())
		for v, l := range found[i].labels {
			community[v] = int64(l)
		}
		modularity[i] = measure.Modularity(r.g, community)
	})
	best := 0
	for bar := slices.Max(modularity[:]) - tolerance; modularity[best] < bar; {
		best++
	}
	r.params["alpha"] = float64(best) / steps
	return found[best]
}

// influence holds the two terms of the paper's equation 3, in which Ks is the
// core number and d the degree:
//
//	NI(i) = Ks(i) + alpha * sum over neighbours j of Ks(j)/d(j)
type influence struct {
	r            *run
	core, around []float64
}

func newInfluence(r *run) influence {
	core := r.coreNumbers()
	shares := r.perNode(func(v int) float64 { return core[v] / float64(max(1, r.g.Degree(v))) })
	return influence{r, core, r.neighborSums(shares, nil)}
}

func (in influence) of(alpha float64) []float64 {
	ni := make([]float64, len(in.core))
	for v := range ni {
		ni[v] = in.core[v] + float64(alpha*in.around[v])
	}
	return ni
}

// propagate runs one alpha. It leaves the pool alone, so that several can run at once.
func (in influence) propagate(alpha float64) outcome {
	p, ni := newPropagation(in.r), in.of(alpha)
	p.order = in.r.descending(ni)

	// A tie goes to the label with the most influence, by equation 4:
	// LI(l) = sum over neighbours j that hold l of NI(j)/d(j).
	share := ni
	for v := range share {
		share[v] /= float64(max(1, in.r.g.Degree(v)))
	}
	var second tally
	var shares []float64
	p.tie = func(v int32, best []vote) int32 {
		holders := p.holders(v, best)
		shares = pick(shares, share, holders)
		li := count(&second, second.gather(p.labels, holders), shares)
		return keepOrSmallest(p.labels[v], keepBest(li))
	}
	return p.propagate()
}
