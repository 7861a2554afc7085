package multilevel

import (
	"math"
	"slices"

	"github.com/commtag/commtag/algo/internal/engine"
	"github.com/commtag/commtag/algo/internal/modularity"
	"github.com/commtag/commtag/algo/internal/partition"
)

// maxRewiredArcs bounds the graphs that are compared with rewired ones, which costs
// as much as a detection. A larger graph is judged by the evidence alone.
const maxRewiredArcs = 1_000_000

// noBetterThanChance reports whether a partition cuts a graph that has no more
// community structure than a random one with its degrees. evident says whether some
// partition is known to have evidence.
//
// Evidence must pay for each node's label, which faint communities and those of a
// small graph cannot do even where they are real. So without it, modularity gets a say.
func noBetterThanChance(s *modularity.Search, g *modularity.Network, labels []int32, resolution float64, evident bool) bool {
	small := len(g.Neighbors) <= maxRewiredArcs
	switch {
	case small && g.Weights != nil:
		// Evidence counts a heavy edge as several, so random weights alone can fake it.
		evident = hasEvidence(s, g.Unweighted(), labels, resolution)
	case small && !evident:
		evident = hasEvidence(s, g, labels, resolution)
	}
	if evident || s.Stopped() {
		return false
	}
	components := make([]int32, g.Order())
	g.SplitDisconnected(s.Pool, components)
	pieces := partition.Compact(components)
	if _, n := partition.Intersect(labels, components); n == pieces {
		return false // no edge is cut, so the communities claim nothing
	}
	// Any tree falls into branches of high modularity, and rewiring does not keep it a tree.
	edges := len(g.Neighbors) / 2
	treeLike := edges-(g.Order()-pieces) < edges/10
	return !small || treeLike || !beatsRewired(s, g)
}

// hasEvidence reports whether a partition, or one that merges its communities,
// describes the graph better than none.
func hasEvidence(s *modularity.Search, g *modularity.Network, labels []int32, resolution float64) bool {
	_, ok := scan(s, g, slices.Clone(labels), resolution).best()
	return ok
}

// beatsRewired reports whether g reaches a clearly higher modularity than it does with
// its edges rewired at random (after Guimerà, Sales-Pardo and Amaral 2004).
func beatsRewired(s *modularity.Search, g *modularity.Network) bool {
	reach := func(g *modularity.Network) float64 {
		labels := engine.Identity(g.Order())
		s.Louvain(g, labels, 1)
		return s.Leiden(g, labels, 1, 1).Modularity(1)
	}
	edges := len(g.Neighbors) / 2
	trials, mean := min(1+10_000/edges, 4), 0.0
	for range trials {
		mean += reach(rewired(g, s.Random)) / float64(trials)
	}
	// Among random graphs of m edges, the modularity has a standard deviation of about 0.2/√m.
	return reach(g) > mean+0.01+3*0.2/math.Sqrt(float64(edges))
}

// isEvident reports whether the partition that top is contracted by has evidence,
// or a coarser one has.
func isEvident(s *modularity.Search, top *modularity.Network, resolution float64) bool {
	components := make([]int32, top.Order())
	top.SplitDisconnected(s.Pool, components)
	f := top.Fit(s.Pool)
	return f.Largest <= giant && f.Evidence > top.FitOf(s.Pool, components).Evidence ||
		hasEvidence(s, top, engine.Identity(top.Order()), resolution)
}
