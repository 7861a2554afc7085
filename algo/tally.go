package algo

import (
	"math/bits"
)

// A vote is the total weight behind one label.
type vote struct {
	label  int32
	weight float64
}

// A tally is one thread's scratch space for adding up votes. The zero tally is
// ready to use. What its functions return is valid until their next call.
//
// It counts in a hash table sized for the node at hand, which stays in the
// fastest cache; an array indexed by label would miss it on every new label.
type tally struct {
	seen   []int32
	rows   []int32
	slots  []vote // label+1, or 0 if free
	used   []uint32
	votes  []vote
	scores []float64 // as long as votes, for a policy to use
	_      [64]byte  // keeps two threads' tallies off one cache line
}

// gather returns the labels of the given nodes. With nothing else in the loop,
// the processor waits for many of these scattered reads at once.
func (t *tally) gather(labels, nodes []int32) []int32 {
	if cap(t.seen) < len(nodes) {
		t.seen = make([]int32, 2*len(nodes))
	}
	seen := t.seen[:len(nodes)]
	for i, w := range nodes {
		seen[i] = labels[w]
	}
	return seen
}

// gatherRows is gather for the neighbours of several nodes, one row after another.
func (t *tally) gatherRows(labels []int32, offsets []int, neighbors, nodes []int32) []int32 {
	prefetchRows(offsets, neighbors, nodes)
	t.rows = t.rows[:0]
	for _, v := range nodes {
		t.rows = append(t.rows, neighbors[offsets[v]:offsets[v+1]]...)
	}
	rows := t.rows
	for i, w := range rows {
		rows[i] = labels[w]
	}
	return rows
}

// count adds up the weights by label, in the order of the labels' first
// appearance. Nil weights are all 1. Labels must not be negative.
func count[W float32 | float64](t *tally, labels []int32, weights []W) []vote {
	slots, shift := t.table(len(labels))
	used, mask, n := t.used[:len(labels)], uint32(len(slots)-1), 0
	for i, l := range labels {
		key := l + 1
		h := uint32(key) * 0x9e3779b1 >> (shift & 31)
		held := slots[h].label
		// One product stands for "held != 0 && held != key". That is seldom
		// true, whereas either half alone would be a coin toss to predict.
		for uint64(uint32(held))*uint64(uint32(held^key)) != 0 {
			h = (h + 1) & mask
			held = slots[h].label
		}
		used[n] = h
		n += int(uint32(held-1) >> 31)
		weight := 1.0
		if weights != nil {
			weight = float64(weights[i])
		}
		slots[h] = vote{key, slots[h].weight + weight}
	}
	votes := t.votes[:n]
	for i, h := range used[:n] {
		votes[i] = vote{slots[h].label - 1, slots[h].weight}
		slots[h] = vote{}
	}
	return votes
}

// table returns empty slots for n labels, and the shift that turns a hash into an index.
func (t *tally) table(n int) (slots []vote, shift uint) {
	const minBits = 10
	size := max(minBits, bits.Len(uint(2*n)))
	if len(t.slots) < 1<<size {
		t.slots = make([]vote, 1<<size)
	}
	if cap(t.used) < n {
		t.used, t.votes, t.scores = make([]uint32, 2*n), make([]vote, 2*n), make([]float64, 2*n)
	}
	return t.slots[:1<<size], uint(32 - size)
}

// tolerance is the relative difference below which two scores are tied.
const tolerance = 1e-9

// weightOf returns the weight behind a label, which is 0 if it has no votes.
func weightOf(votes []vote, label int32) float64 {
	for _, c := range votes {
		if c.label == label {
			return c.weight
		}
	}
	return 0
}
