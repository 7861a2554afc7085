package algo

import (
	"cmp"
	"slices"
)

// Each retried rung gets this many rounds of regroup, as the budget allows.
const minRetryRounds, maxRetryRounds = 2, 6

// worthRetrying returns as many resolutions as the budget allows, those nearest to the given one.
func (d *ladder) worthRetrying(l *level, near float64) []float64 {
	var all []float64
	for r := lowestRung; r < d.finest*rungStep; r = round32(r * rungStep) {
		all = append(all, r)
	}
	slices.SortStableFunc(all, func(a, b float64) int { return compareNearness(near, a, b) })
	const fewest, mostTries = 3, 4
	n := affordableRounds(l) / minRetryRounds
	if n < fewest {
		return nil
	}
	// A tiny graph costs so little that each resolution can have several tries.
	tries := affordableRounds(l) / (len(all) * maxRetryRounds * mostTries)
	return slices.Repeat(all[:min(n, len(all))], min(max(tries, 1), mostTries))
}

// retry partitions the input afresh at each resolution, and returns those rungs
// with the known one. A rung of the survey is held to the first pass's
// communities; these are not.
func (s *search) retry(l *level, resolutions []float64, known rung) []rung {
	rounds := min(affordableRounds(l)/len(resolutions), maxRetryRounds)
	rungs, seed := make([]rung, len(resolutions)), s.random.Uint64()
	s.pool.each(len(rungs), func(_, i int) {
		alone, labels := newSearch(s.run, newPool(s.ctx, 1), seed+uint64(i)), identity(l.order())
		rungs[i] = rung{resolutions[i], labels, alone.polish(l, labels, resolutions[i], rounds)}
	})
	rungs = append(rungs, known)
	slices.SortStableFunc(rungs, func(a, b rung) int { return cmp.Compare(b.resolution, a.resolution) })
	return rungs
}
