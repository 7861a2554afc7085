package levels

import (
	"cmp"
	"math"
	"slices"

	"github.com/commtag/commtag/algo/internal/modularity"
)

// Max is the most levels that a result has.
const Max = 6

// Nested partitions differ by the difference of their entropies, which is their
// variation of information. These are the least differences for a level, in nats.
const (
	fromOtherLevels = 0.15 // as when a fifth of the graph is cut in half
	fromComponents  = 0.3  // as when a tenth is cut off the rest
	fromSingletons  = 0.5
)

// fallsApart is the entropy from which the connected components are a level: about that
// of two halves. Below it they are one giant component and its fringe.
const fallsApart = 0.6

// chooseLevels picks those of the finer and coarser stages that stand best for all
// of them. One by one, it adds the stage that most reduces the distance from each
// stage to the nearest level. A stage counts by the range of resolutions over which
// it holds, so a partition that persists is chosen before a passing one.
//
// The coarsest stage that says more than the components is always chosen, so that the
// top of the hierarchy does not turn on a few edges.
//
// singletons is the entropy of the input's nodes.
func chooseLevels(finer []level, communities level, coarser []level, singletons float64) (below, above []level) {
	all := slices.Concat(finer, []level{communities}, coarser)
	chosen, top := []level{communities}, all[len(all)-1]
	components := top.Entropy
	if components >= fallsApart && top.Communities < communities.Communities {
		chosen = append(chosen, top)
	}
	all = slices.DeleteFunc(all, func(l level) bool { return l.Entropy-components < fromComponents })
	if len(chosen) == 1 && len(all) > 0 && communities.Entropy-all[len(all)-1].Entropy >= fromOtherLevels {
		chosen = append(chosen, all[len(all)-1])
	}
	// Distances are relative, or most levels of a large graph would be very fine.
	position := func(l level) float64 { return modularity.Round32(math.Log(l.Entropy - components + 0.5)) }

	for len(chosen) < Max {
		best, most := -1, 0.0
		for i, l := range all {
			tooNear := func(c level) bool { return math.Abs(c.Entropy-l.Entropy) < fromOtherLevels }
			if singletons-l.Entropy < fromSingletons || slices.ContainsFunc(chosen, tooNear) {
				continue
			}
			gain := 0.0
			for _, other := range all {
				nearest := math.Inf(1)
				for _, c := range chosen {
					nearest = min(nearest, math.Abs(position(c)-position(other)))
				}
				gain += float64(persistence(other.Stage) * max(0, nearest-math.Abs(position(l)-position(other))))
			}
			if gain > most {
				best, most = i, gain
			}
		}
		if best < 0 {
			break
		}
		chosen = append(chosen, all[best])
	}
	slices.SortFunc(chosen, func(a, b level) int { return cmp.Compare(b.Entropy, a.Entropy) })
	own := slices.IndexFunc(chosen, func(l level) bool { return l.Communities == communities.Communities })
	return chosen[:own], chosen[own+1:]
}

// persistence returns the logarithm of the range of resolutions over which the stage
// holds, up to the next stage. The last of a sequence ends there, and has none.
func persistence(t modularity.Stage) float64 {
	if t.Low == 0 {
		return 0
	}
	return modularity.Round32(math.Log(t.High / t.Low * math.Sqrt(math.Sqrt2)))
}
