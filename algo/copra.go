package algo

import (
	"math/rand/v2"
	"slices"
)

var copraAlgorithm = algorithm{
	name:    "copra",
	summary: "overlapping communities: each node holds up to v labels (Gregory)",
	params: []param{{
		name: "v", fallback: "4", min: 1, max: 64, integer: true,
		summary: "the most communities that a node may belong to",
	}},
	rule: overlapRule.name,
	run:  copra,
}

var overlapRule = bridgeRule{
	name:    "overlap",
	summary: "the algorithm itself put the node in several communities, which only copra does",
	run: func(_ *run, found outcome) [][]int32 {
		for v, others := range found.others {
			if len(others) == 0 {
				found.others[v] = nil
			}
		}
		return found.others
	},
}

// copra is the algorithm of Gregory (2010). A node belongs to each of its
// labels by a coefficient, and these add up to 1. In a seeded random order it
// takes the weighted mean of its neighbours' coefficients, and drops those
// below 1/v; if that leaves none, it keeps the strongest.
//
// Updates are in place, as in the other variants: Gregory's synchronous ones
// swap labels for ever across an edge, a star or any bipartite graph.
func copra(r *run) outcome {
	c := newCover(r)
	order := randomOrder(c.random, r.g.Order())
	fewest := c.sizes()
	var out outcome
	for !out.converged && out.sweeps < r.maxSweeps && !r.stopped() {
		for i := 0; i < len(order) && !r.stopped(); i++ {
			c.update(order[i])
		}
		out.sweeps++
		r.swept()
		out.converged = settleSizes(fewest, c.sizes())
	}
	c.dropContained()
	out.labels, out.others = c.strongestAndOthers()
	return out
}

// settleSizes is Gregory's test for the end, as the coefficients need never
// come to rest. fewest holds each label's smallest size since a label last
// vanished. It brings that up to date, and reports whether nothing changed.
func settleSizes(fewest, sizes []int32) bool {
	settled := true
	for l, size := range sizes {
		if size == 0 && fewest[l] > 0 {
			copy(fewest, sizes)
			return false
		}
		if size < fewest[l] {
			fewest[l], settled = size, false
		}
	}
	return settled
}

// A cover holds every node's labels and their coefficients.
type cover struct {
	r      *run
	random *rand.Rand
	most   int     // labels a node
	slots  []vote  // most for each node
	used   []uint8 // of each node's slots

	weights []float64
	tally   tally
	heard   []int32
	loud    []float64
}

func newCover(r *run) *cover {
	n, most := r.g.Order(), r.params["v"].(int)
	c := &cover{r: r, random: r.random(), most: most, slots: make([]vote, n*most), used: make([]uint8, n), weights: r.safeWeights()}
	for v := range int32(n) {
		c.set(v, []vote{{v, 1}})
	}
	return c
}

func (c *cover) of(v int32) []vote { return c.slots[int(v)*c.most:][:c.used[v]] }

// set gives v the labels of votes, with coefficients in proportion.
func (c *cover) set(v int32, votes []vote) {
	total := totalOf(votes)
	c.used[v] = uint8(len(votes))
	own := c.of(v)
	for i, x := range votes {
		own[i] = vote{x.label, x.weight / total}
	}
}

func (c *cover) update(v int32) {
	votes := c.listen(v)
	bar, kept := totalOf(votes)/float64(c.most)*(1-tolerance), 0
	if bar == 0 {
		return
	}
	for _, x := range votes {
		if x.weight >= bar {
			votes[kept] = x
			kept++
		}
	}
	if kept > 0 {
		c.set(v, votes[:kept])
		return
	}
	best := keepBest(votes)
	c.set(v, best[c.random.IntN(len(best)):][:1])
}

// listen adds up the coefficients of v's neighbours, each times its edge's weight.
func (c *cover) listen(v int32) []vote {
	offsets, neighbors, _ := c.r.g.CSR()
	c.heard, c.loud = c.heard[:0], c.loud[:0]
	for i := offsets[v]; i < offsets[v+1]; i++ {
		weight := 1.0
		if c.weights != nil {
			weight = c.weights[i]
		}
		for _, x := range c.of(neighbors[i]) {
			c.heard, c.loud = append(c.heard, x.label), append(c.loud, float64(weight*x.weight))
		}
	}
	return count(&c.tally, c.heard, c.loud)
}

func (c *cover) sizes() []int32 {
	sizes := make([]int32, len(c.used))
	for v := range int32(len(sizes)) {
		for _, x := range c.of(v) {
			sizes[x.label]++
		}
	}
	return sizes
}

// dropContained removes every community that lies wholly within another. Of
// identical ones, that with the smallest label stays.
func (c *cover) dropContained() {
	n, sizes := int32(len(c.used)), c.sizes()
	within := make([][]vote, n) // by label: the labels that all its members hold
	for v := int32(0); v < n && !c.r.stopped(); v++ {
		own := c.of(v)
		for _, x := range own {
			if within[x.label] == nil {
				within[x.label] = slices.Clone(own)
			}
			within[x.label] = slices.DeleteFunc(within[x.label], func(y vote) bool { return weightOf(own, y.label) == 0 })
		}
	}
	contained := func(x vote) bool {
		return slices.ContainsFunc(within[x.label], func(y vote) bool { return sizes[y.label] > sizes[x.label] || y.label < x.label })
	}
	for v := int32(0); v < n && !c.r.stopped(); v++ {
		c.set(v, slices.DeleteFunc(c.of(v), contained))
	}
}

func (c *cover) strongestAndOthers() (labels []int32, others [][]int32) {
	labels, others = make([]int32, len(c.used)), make([][]int32, len(c.used))
	var scratch []vote
	for v := range int32(len(labels)) {
		scratch = append(scratch[:0], c.of(v)...)
		labels[v] = keepOrSmallest(-1, keepBest(scratch))
		for _, x := range c.of(v) {
			if x.label != labels[v] {
				others[v] = append(others[v], x.label)
			}
		}
	}
	return labels, others
}

func totalOf(votes []vote) (total float64) {
	for _, x := range votes {
		total += x.weight
	}
	return total
}
