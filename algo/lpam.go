package algo

import "slices"

var lpamAlgorithm = algorithm{
	name:    "lpam",
	summary: "every move raises modularity (Barber and Clark)",
	params:  []param{orderParam},
	run:     lpam,
}

// lpam is the algorithm of Barber and Clark (2009). Node i scores label l by
//
//	A(i,l) - k(i) * K(l) / 2m
//
// where A(i,l) is its weight towards l, k the weighted degree, K(l) the total
// of k over l without i, and 2m that over all nodes. The scores of all labels
// add up to k(i)²/2m, so the best is positive and is held by a neighbour.
func lpam(r *run) outcome {
	p := newPropagation(r)
	k := r.weightedDegrees(p.weights)
	total, twoM := slices.Clone(k), sumOf(k)
	p.order = r.chosenOrder()
	p.rescore = func(v int32, votes []vote) {
		own, share := p.labels[v], k[v]/twoM
		for i, c := range votes {
			others := total[c.label]
			if c.label == own {
				others -= k[v]
			}
			votes[i].weight -= float64(share * others)
		}
	}
	p.moved = func(v, from, to int32) {
		total[from] -= k[v]
		total[to] += k[v]
	}
	return p.propagate()
}
