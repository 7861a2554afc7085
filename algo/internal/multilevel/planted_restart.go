package multilevel

import (
	"cmp"
	"slices"

	"github.com/commtag/commtag/algo/internal/engine"
	"github.com/commtag/commtag/algo/internal/modularity"
)

// Each restart gets this many Leiden rounds, as the budget allows.
const minRestartRounds, maxRestartRounds = 2, 6

// restartResolutions returns as many resolutions as the budget allows, those nearest to the given one.
func (p *profile) restartResolutions(g *modularity.Network, near float64) []float64 {
	var all []float64
	for r := minResolution; r < p.finest*modularity.ResolutionStep; r = modularity.Round32(r * modularity.ResolutionStep) {
		all = append(all, r)
	}
	slices.SortStableFunc(all, func(a, b float64) int { return compareNearness(near, a, b) })
	const fewest, mostTries = 3, 4
	n := modularity.AffordableRounds(g) / minRestartRounds
	if n < fewest {
		return nil
	}
	// A tiny graph costs so little that each resolution can have several tries.
	tries := modularity.AffordableRounds(g) / (len(all) * maxRestartRounds * mostTries * mostTries)
	return slices.Repeat(all[:min(n, len(all))], min(max(tries, 1), mostTries))
}

// restart replaces the candidates by the known one and by partitions made afresh.
// Those of the scan are unions of the first pass's communities; these are not.
//
// The evidence has one peak over the resolutions, so it tries only those next to the
// best candidate, until that stays put. While none has evidence, it tries them all.
func restart(s *modularity.Search, g *modularity.Network, p *profile, untried []float64, known candidate) {
	const reach = 1.5 // a little over one step
	rounds := min(modularity.AffordableRounds(g)/len(untried), maxRestartRounds)
	p.candidates = []candidate{known}
	for !s.Stopped() {
		var next []candidate
		best, evident := p.best()
		untried = slices.DeleteFunc(untried, func(r float64) bool {
			if evident && ratioOf(r, p.candidates[best].resolution) > reach {
				return false
			}
			next = append(next, candidate{resolution: r, labels: engine.Identity(g.Order())})
			return true
		})
		if next == nil {
			return
		}
		seed := s.Random.Uint64()
		s.Pool.Each(len(next), func(_, i int) {
			alone := modularity.NewSearch(s.Run, engine.NewPool(s.Context, 1), seed+uint64(i))
			next[i].Fit = alone.Leiden(g, next[i].labels, next[i].resolution, rounds)
		})
		p.candidates = append(next, p.candidates...)
		slices.SortStableFunc(p.candidates, func(a, b candidate) int { return cmp.Compare(b.resolution, a.resolution) })
	}
}
