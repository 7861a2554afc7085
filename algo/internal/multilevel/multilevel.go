// Package multilevel is the default algorithm: it chooses the scale of the communities,
// and tests them against chance. docs/background/multilevel.md describes it.
package multilevel

import (
	"cmp"
	"slices"
	"sync"

	"github.com/commtag/commtag/algo/internal/engine"
	"github.com/commtag/commtag/algo/internal/levels"
	"github.com/commtag/commtag/algo/internal/modularity"
	"github.com/commtag/commtag/algo/internal/warm"
	"github.com/commtag/commtag/graph"
)

// Algorithm is the row of multilevel in the table of algorithms.
var Algorithm = engine.Algorithm{
	Name:    "multilevel",
	Summary: "propagation that holds large communities back, then merges and refines them",
	Params: []engine.Param{{
		Name: "resolution", Default: engine.Auto, Max: engine.Unbounded, AboveMin: true, Words: []string{engine.Auto},
		Summary: "higher values give smaller communities; 1 is plain modularity",
	}, warm.Inertia},
	Run: func(r *engine.Run) engine.Outcome { return withoutIsolated(r, multilevel) },
}

// multilevel propagates labels under the modularity penalty (see modularityPolicy),
// contracts the communities to nodes, propagates again, and refines on the way
// back down. Unless a resolution is given, it chooses one (see chooseScale).
// Every community that it returns is connected.
func multilevel(r *engine.Run) engine.Outcome {
	g := modularity.InputNetwork(r)
	if g.Total == 0 {
		resolution, _ := r.Params["resolution"].(float64)
		r.Params["resolution"] = cmp.Or(resolution, 1)
		return engine.Outcome{Labels: engine.Identity(g.Order()), Converged: true}
	}

	s := modularity.NewSearch(r, r.Pool, r.Seed)
	freshOnce := sync.OnceValue(func() result {
		s.Random = s.NewRandom() // as in a run without a start
		return fresh(s, g)
	})
	var found result
	var out engine.Outcome
	if slices.ContainsFunc(r.Start, func(id int64) bool { return id != graph.NoCommunity }) {
		u := warm.Start(s, g, func() []int32 { return freshOnce().labels })
		if s.Stopped() {
			return engine.Outcome{}
		}
		found = result{labels: u.Labels, resolution: u.Resolution, evident: isEvident(s, u.Top, u.Resolution)}
		out = engine.Outcome{Levels: u.Levels, Warm: !u.Replaced, Misfit: u.Misfit}
	} else {
		found = freshOnce()
		out.Levels = func(communities []int32) ([][]int32, int) { return levels.Around(s, g, communities) }
	}
	if s.Stopped() {
		return engine.Outcome{}
	}
	r.Params["resolution"] = found.resolution
	out.Labels, out.Sweeps, out.Converged = found.labels, s.Sweeps, !s.Capped
	out.Chance = noBetterThanChance(s, g, found.labels, found.resolution, found.evident)
	return out
}

// A result is a partition of the input, and what is known about it.
type result struct {
	labels     []int32
	resolution float64
	evident    bool // some partition is known to have evidence
}

// fresh finds communities without regard to any earlier ones.
func fresh(s *modularity.Search, g *modularity.Network) (found result) {
	if resolution, explicit := s.Params["resolution"].(float64); explicit {
		found.labels, found.resolution = engine.Identity(g.Order()), resolution
		s.Louvain(g, found.labels, resolution)
		s.Leiden(g, found.labels, resolution, modularity.FinalRounds(g))
		found.evident = hasEvidence(s, g, found.labels, resolution)
		s.Converge(g, found.labels, resolution)
	} else {
		found.labels, found.resolution, found.evident = chooseScale(s, g)
	}
	g.SplitDisconnected(s.Pool, found.labels)
	return found
}
