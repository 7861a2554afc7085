package algo

import "slices"

var shareRule = bridgeRule{
	name:    "share",
	summary: "a node's ties to another community reach a share of those to its own",
	params: []param{{
		name: "share", fallback: "1/3", max: unbounded, aboveMin: true,
		summary: "the strength needed towards another community, relative to the node's own",
	}},
	run: shareBridges,
}

// shareBridges applies the share rule. An edge's strength is its weight times
// one more than the common neighbours of its ends, and W(v,k) is v's strength
// towards community k. Node v bridges to k if W(v,k) >= share * W(v,own), and
// it has at least two neighbours in k, or as many there as in its own.
func shareBridges(r *run, found outcome) [][]int32 {
	others := make([][]int32, len(found.labels))
	judges := make([]shareJudge, r.pool.threads)
	share := r.bridgeParams.float("share")
	r.pool.ranges(len(others), func(thread, lo, hi int) {
		for v := lo; v < hi && !r.stopped(); v++ {
			others[v] = judges[thread].bridgesOf(r, found.labels, v, share)
		}
	})
	return others
}

// A shareJudge is one thread's scratch space for the share rule.
type shareJudge struct {
	tally
	hood      neighborhood
	counts    []vote
	strengths []float64
}

func (j *shareJudge) bridgesOf(r *run, labels []int32, v int, share float64) (to []int32) {
	g, own := r.g, labels[v]
	seen := j.gather(labels, g.Neighbors(v))
	j.counts = append(j.counts[:0], count[float64](&j.tally, seen, nil)...)

	// Counting common neighbours is the costly part, and most nodes fail before it.
	needed := min(2, weightOf(j.counts, own))
	qualifies := func(c vote) bool { return c.label != own && c.weight >= needed }
	if !slices.ContainsFunc(j.counts, qualifies) {
		return nil
	}

	j.hood.center(g, v)
	j.strengths = j.strengths[:0]
	weights := g.Weights(v)
	for i, w := range g.Neighbors(v) {
		strength := float64(1 + j.hood.common(w))
		if weights != nil {
			strength *= weights[i]
		}
		j.strengths = append(j.strengths, strength)
	}
	totals := count(&j.tally, seen, j.strengths)
	bar := share * weightOf(totals, own) * (1 - tolerance)
	for i, c := range j.counts {
		if qualifies(c) && totals[i].weight >= bar {
			to = append(to, c.label)
		}
	}
	return to
}
