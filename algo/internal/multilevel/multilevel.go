// Package multilevel is the default algorithm. docs/background/multilevel.md describes it.
//
// The files, from the bottom up:
//
//   - network, contract, connected, groups, isolated: graphs and their partitions
//   - policy_*: the rules by which a node picks its label
//   - louvain, leiden: raising the modularity at one resolution
//   - evidence: how well a partition describes the graph
//   - planted*: the partition with the most evidence
//   - scale*: choosing between that partition and modularity's
//   - contracted: finishing a graph that was shrunk elsewhere
//   - chance, rewire: telling communities from noise
//   - steer*: the limits on sizes and the fixed nodes, for any algorithm
//   - merges: nested partitions at falling resolutions, for the next two
//   - warm*: starting from an earlier result
//   - levels*: finer and coarser partitions round the result
package multilevel

import (
	"cmp"
	"slices"

	"github.com/commtag/commtag/algo/internal/engine"
)

// Algorithm is the row of multilevel in the table of algorithms.
var Algorithm = engine.Algorithm{
	Name:    "multilevel",
	Summary: "propagation that holds large communities back, then merges and refines them",
	Params: []engine.Param{{
		Name: "resolution", Default: engine.Auto, Max: engine.Unbounded, AboveMin: true, Words: []string{engine.Auto},
		Summary: "higher values give smaller communities; 1 is plain modularity",
	}},
	Run: func(r *engine.Run) engine.Outcome { return withoutIsolated(r, multilevel) },
}

// multilevel propagates labels under the modularity penalty (see modularityPolicy),
// contracts the communities to nodes, propagates again, and refines on the way
// back down. Unless a resolution is given, it chooses one (see chooseScale).
// Every community that it returns is connected.
func multilevel(r *engine.Run) engine.Outcome {
	g := inputNetwork(r)
	if g.total == 0 {
		resolution, _ := r.Params["resolution"].(float64)
		r.Params["resolution"] = cmp.Or(resolution, 1)
		return engine.Outcome{Labels: engine.Identity(g.order()), Converged: true}
	}

	s := newSearch(r, r.Pool, r.Seed)
	var found result
	if slices.ContainsFunc(r.Start, hasCommunity) {
		found = s.warmStart(g)
	} else {
		found = s.fresh(g)
	}
	if s.Stopped() {
		return engine.Outcome{}
	}
	r.Params["resolution"] = found.resolution
	out := engine.Outcome{Labels: found.labels, Sweeps: s.sweeps, Converged: !s.capped, Warm: found.warm, Misfit: found.misfit}
	out.Chance = s.noBetterThanChance(g, found.labels, found.resolution, found.evident)
	out.Levels = func(communities []int32) ([][]int32, int) { return s.levels(g, communities, found.warm) }
	return out
}

// A result is a partition of the input, and what is known about it.
type result struct {
	labels     []int32
	resolution float64
	evident    bool // some partition is known to have evidence
	warm       bool // it was derived from the run's start
	misfit     bool // that start does not fit the run's resolution
}

// fresh finds communities without regard to any earlier ones.
func (s *search) fresh(g *network) (found result) {
	if resolution, explicit := s.Params["resolution"].(float64); explicit {
		found.labels, found.resolution = engine.Identity(g.order()), resolution
		s.louvain(g, found.labels, resolution)
		s.leiden(g, found.labels, resolution, finalRounds(g))
		found.evident = s.hasEvidence(g, found.labels, resolution)
		s.converge(g, found.labels, resolution)
	} else {
		found.labels, found.resolution, found.evident = s.chooseScale(g)
	}
	g.splitDisconnected(s.Pool, found.labels)
	return found
}
