package algo

import (
	"cmp"
	"slices"
)

var multilevelAlgorithm = algorithm{
	name:    "multilevel",
	summary: "propagation that holds large communities back, then merges and refines them",
	params: []param{{
		name: "resolution", fallback: auto, max: unbounded, aboveMin: true, words: []string{auto},
		summary: "higher values give smaller communities; 1 is plain modularity",
	}},
	run: func(r *run) outcome { return r.withoutIsolated(multilevel) },
}

// multilevel propagates labels under the modularity penalty (see penalized),
// contracts the communities to nodes, propagates again, and refines on the way
// back down. Unless a resolution is given, it tries a ladder of them and keeps
// the partition that describes the graph best (see choose). Every community
// that it returns is connected.
func multilevel(r *run) outcome {
	l := inputLevel(r)
	resolution, fixed := r.params["resolution"].(float64)
	if l.total == 0 {
		r.params["resolution"] = cmp.Or(resolution, 1)
		return outcome{labels: identity(l.order()), converged: true}
	}

	s := newSearch(r, r.pool, r.seed)
	var labels []int32
	if fixed {
		labels = identity(l.order())
		s.improve(l, labels, resolution)
		s.polish(l, labels, resolution, polishRounds(l))
	} else {
		labels, resolution = s.climbLadder(l)
	}
	s.settle(l, labels, resolution)
	l.splitDisconnected(s.pool, labels)

	warm := false
	if slices.ContainsFunc(r.start, hasCommunity) && !r.stopped() {
		labels, warm = s.warmStart(l, labels, resolution)
	}
	r.params["resolution"] = resolution
	return outcome{labels: labels, sweeps: s.sweeps, converged: !s.capped, warm: warm}
}

// Rounds of regroup find better partitions than improve alone, at several
// times its cost. A small graph gets as many as still help, and a large one none.
// The budget is in arcs, and comes to a fraction of a second.
var regroupBudget = 6_000_000

func affordableRounds(l *level) int { return regroupBudget / (len(l.neighbors) + l.order()) }

// polishRounds returns the most rounds to spend on the final partition.
func polishRounds(l *level) int { return min(affordableRounds(l)/2, 20) }
