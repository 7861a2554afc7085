package distributed

import (
	"github.com/commtag/commtag/internal/collect/hash"
	"github.com/commtag/commtag/internal/community"
)

// sweep lets each node of one half take the label l with the highest
//
//	A(v,l) - resolution * k(v) * K(l) / 2m
//
// as multilevel does, but all at once, against the labels as they were. It passes on those of the other half.
func sweep(w *worker) task {
	resolution := w.Resolution
	if w.Estimate {
		resolution = max(resolution, w.estimateResolution())
	}
	return task{row: func(row Row) {
		if row.Kind != rangeRows {
			eachAdjacency(row.Data, func(a *adjacency) { w.sendLabel(a.id, w.choose(a, resolution)) })
			return
		}
		for v, hi := w.rangeOf(row); v < hi; v++ {
			if halfOf(v) != w.Half {
				w.sendLabel(v, w.labels()[v])
			}
		}
	}}
}

func (w *worker) choose(a *adjacency, resolution float64) int32 {
	own, votes := w.labels()[a.id], w.tally(a.neighbors, a.weights)
	cost := resolution * (a.volume / w.total)
	rank := func(label int32) uint64 { return hash.SplitMix(uint64(label) ^ w.Seed<<32) }
	alone := int(w.members[own]) == a.members
	best := voteFor(votes, own)
	bar := best.weight - float64(cost*(w.volume[own]-a.volume))
	for _, c := range votes {
		if c.label == own || c.weight < bar {
			continue
		}
		score := c.weight - float64(cost*w.volume[c.label])
		switch {
		case score < bar, score == bar && (best.label == own || rank(c.label) > rank(best.label)):
		case w.MaxMembers > 0 && int(w.members[c.label])+a.members > w.MaxMembers:
		case alone && halfOf(c.label) == halfOf(a.id) && w.label[c.label] == c.label && c.edges == 1 &&
			rank(c.label) > rank(own) && w.volume[c.label] <= 2*a.volume:
			// Two lone nodes that choose at the same time would only swap their labels.
		default:
			best, bar = c, score
		}
	}
	return best.label
}

// estimateResolution returns that at which the nodes of a contraction would be the
// communities. At a lower one, a sweep would join whole communities.
func (w *worker) estimateResolution() float64 {
	inside, expected := w.inner/w.total, w.norm/w.total*(w.norm/w.total)
	return community.Resolution(inside, expected, 0)
}
