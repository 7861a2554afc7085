package multilevel

import (
	"math"
	"slices"

	"github.com/commtag/commtag/algo/internal/engine"
	"github.com/commtag/commtag/algo/internal/modularity"
	"github.com/commtag/commtag/algo/internal/partition"
)

// scanAfresh is for a graph in which the first pass found only noise. Huge
// sparse communities show only to a pass that holds little back, so it starts
// afresh at resolution 1, and again at the resolution estimated from that, for
// as long as the evidence grows. If there is none it returns the given profile.
func scanAfresh(s *modularity.Search, g *modularity.Network, p *profile) *profile {
	finest, evidence := p.finest, math.Inf(-1)
	for resolution, last := 1.0, 0.0; resolution > 2*last; {
		labels := engine.Identity(g.Order())
		s.Louvain(g, labels, resolution)
		next := scan(s, g, labels, resolution)
		best, ok := next.best()
		if !ok || next.candidates[best].Evidence <= evidence {
			break
		}
		p, evidence = next, next.candidates[best].Evidence
		resolution, last = p.candidates[0].Mixing.Resolution(), resolution
	}
	p.finest = finest
	return p
}

// scan merges groups of the input's nodes, step by step, at falling
// resolutions. It is quick, because each step works on the last one's contraction.
func scan(s *modularity.Search, input *modularity.Network, groups []int32, resolution float64) *profile {
	const patience = 2 // resolutions to try below one that has the evidence

	base := input.Contract(s.Pool, groups, partition.Compact(groups))
	components := make([]int32, base.Order())
	if base.Dropped == nil { // else the edges that are left do not show them
		base.SplitDisconnected(s.Pool, components)
	}
	p := &profile{base: base, groups: groups, components: base.FitOf(s.Pool, components)}
	g, labels := base, engine.Identity(base.Order())
	for ; !s.Stopped(); resolution /= modularity.ResolutionStep {
		merged := engine.Identity(g.Order())
		s.MoveNodes(g, merged, resolution)
		if n := partition.Compact(merged); n < g.Order() {
			g, labels = g.Contract(s.Pool, merged, n), partition.Compose(labels, merged)
		}
		here := candidate{resolution, labels, g.Fit(s.Pool)}
		if estimate := here.Mixing.Resolution(); p.finest == 0 && estimate*modularity.ResolutionStep > resolution {
			p.finest = min(estimate, resolution)
		}
		// Down to the next merge, every resolution gives this partition. The candidate stands in the middle.
		if next := g.MergesBelow(s.Pool); next < resolution/modularity.ResolutionStep {
			here.resolution = math.Sqrt(resolution * max(next, minResolution))
			resolution = next * math.Sqrt(modularity.ResolutionStep)
		}
		p.candidates = append(p.candidates, here)
		best, ok := p.best()
		if resolution <= minResolution || ok && len(p.candidates)-best > patience {
			break
		}
		if !ok && modularity.AffordableRounds(g) <= 1 {
			// Noise hardly shrinks by contraction, so each step costs as much as the first.
			resolution = max(resolution/(modularity.ResolutionStep*modularity.ResolutionStep*modularity.ResolutionStep), min(resolution, minResolution*modularity.ResolutionStep))
		}
	}
	p.finest = max(p.finest, 1)
	addEvidenceMerges(s, p)
	return p
}

// addEvidenceMerges redoes the finest candidate, if that is the best, with only those
// merges that add evidence. One resolution cannot suit very different sizes: at any
// that keeps the large communities whole, a single edge may merge two small ones.
func addEvidenceMerges(s *modularity.Search, p *profile) {
	if best, ok := p.best(); !ok || best > 0 {
		return
	}
	base, top, labels := p.base, p.candidates[0], engine.Identity(p.base.Order())
	s.Propagate(base, labels, newThresholdPolicy(base, labels, top, math.Inf(1), 0), modularity.UntilFewMove(base))
	p.candidates = slices.Insert(p.candidates, 0, candidate{top.resolution, labels, base.FitOf(s.Pool, labels)})
}
