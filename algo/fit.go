package algo

import "math"

// A mixing says how much of a graph's weight a partition keeps inside its communities.
type mixing struct {
	inside   float64 // that share of the weight
	expected float64 // the same in a random graph with these degrees
}

func (m mixing) modularity(resolution float64) float64 {
	return m.inside - float64(resolution*m.expected)
}

// resolution returns the resolution at which maximising modularity fits a
// planted partition model with this mixing (Newman 2016, "Equivalence between
// modularity optimization and maximum likelihood methods for community
// detection"). If no edge leaves a community, or communities hold no more than
// chance would put there, there is none and it returns 1.
func (m mixing) resolution() float64 {
	in, out := m.inside/m.expected, (1-m.inside)/(1-m.expected)
	if !(m.inside < 1-roundingError && m.inside > m.expected+roundingError) {
		return 1
	}
	return round32((in - out) / math.Log(in/out))
}

// roundingError bounds the relative error of a sum of 32-bit weights.
const roundingError = 1e-7

// round32 drops the last digits, in which processors' logarithms differ.
func round32(x float64) float64 { return float64(float32(x)) }

// A fit says how well a partition describes a graph.
type fit struct {
	mixing
	communities int     // not counting isolated nodes
	largest     float64 // the largest community's share of the volume
	// evidence is what the partition saves in describing the edges, less the
	// cost of describing the partition, in nats.
	evidence float64
}

// fit judges the partition that has one community for each node of l.
//
// The model is the non-uniform planted partition of Zhang and Peixoto (2020,
// "Statistical inference of assortative community structures"): given the
// degrees, each community has a density of its own, and all edges between
// communities share one. The saving is the log-likelihood ratio against a
// random graph with the same degrees. Each density costs half the logarithm of
// the edges that could bear on it, and the partition costs its entropy.
func (l *level) fit(p *pool) fit {
	inner := make([]float64, l.order())
	p.ranges(l.order(), func(_, lo, hi int) {
		for v := lo; v < hi; v++ {
			inner[v] = max(0, l.volume[v]-l.outward(int32(v)))
		}
	})
	var f fit
	for v, k := range l.volume {
		f.inside += inner[v] / l.total
		f.expected += float64(k / l.total * (k / l.total))
		f.largest = max(f.largest, k/l.total)
	}
	f.evidence = logLikelihood(l.total/2, 1-f.inside, 1-f.expected)
	nodes := 0
	for v, k := range l.volume {
		if k > 0 {
			size, share := int(l.size(int32(v))), k/l.total
			f.evidence += logLikelihood(l.total/2, inner[v]/l.total, share*share) - math.Log1p(k/2)/2 + logFactorial(size)
			f.communities++
			nodes += size
		}
	}
	sizes := logFactorial(nodes-1) - logFactorial(f.communities-1) - logFactorial(nodes-f.communities)
	f.evidence = round32(f.evidence - logFactorial(nodes) - sizes)
	return f
}

// fitOf judges a partition of l, and compacts its labels.
func (l *level) fitOf(p *pool, labels []int32) fit { return l.contract(p, labels, compact(labels)).fit(p) }

// logLikelihood is the term for one class of node pairs, which holds a share of
// the m edges where chance would put the expected share.
func logLikelihood(m, share, expected float64) float64 {
	if share <= 0 || expected <= 0 {
		return 0
	}
	return m * share * math.Log(share/expected)
}

func logFactorial(n int) float64 {
	x, _ := math.Lgamma(float64(n + 1))
	return x
}
