package algo

import (
	"cmp"
	"math"
	"slices"
)

// A rung is the partition that one resolution gives.
type rung struct {
	resolution float64
	labels     []int32
	fit
}

// A ladder holds rungs in the order of falling resolution.
type ladder struct {
	rungs []rung
	// finest is the highest resolution that its own partition bears out.
	finest float64
	// components is the partition that claims no structure at all.
	components fit
}

const (
	rungStep   = math.Sqrt2
	lowestRung = 0.25 // two equal communities stay apart here if under 1/8 of the edges join them
	// giant is the share of the volume above which a community is the whole graph less its fringe.
	giant = 0.85
	// decisive is the evidence of a Bayes factor of 100.
	decisive = 4.6
)

// climbLadder finds a resolution, and a partition of the input at that resolution.
func (s *search) climbLadder(l *level) (labels []int32, resolution float64) {
	labels = identity(l.order())
	finest := s.firstPass(l, labels)
	base := l.contract(s.pool, labels, compact(labels))
	d := s.survey(base, finest)
	if s.stopped() {
		return labels, 1
	}
	best := d.choose()
	s.move(base, best.labels, best.resolution)
	best.labels = compose(labels, best.labels)
	if resolutions := d.worthRetrying(l, best.resolution); len(resolutions) > 0 {
		s.move(l, best.labels, best.resolution)
		best.fit = l.fitOf(s.pool, best.labels)
		d.rungs = s.retry(l, resolutions, best)
		best = d.choose()
	}
	return best.labels, best.resolution
}

// firstPass propagates labels from singletons. After each sweep it takes the
// resolution that the communities so far bear out, and it returns the last.
func (s *search) firstPass(l *level, labels []int32) (resolution float64) {
	p, done := newPenalized(l, labels, 1), roughly(l)
	s.propagate(l, labels, p, func(sweeps, moves int) bool {
		resolution = p.mixing().resolution()
		p.cost = resolution / l.total
		return done(sweeps, moves)
	})
	return resolution
}

// survey merges the nodes of base, step by step, at falling resolutions. It is
// quick, because each step works on the last one's contraction.
func (s *search) survey(base *level, resolution float64) *ladder {
	const patience = 3 // rungs to try below one that has the evidence

	components := make([]int32, base.order())
	base.splitDisconnected(s.pool, components)
	d := &ladder{components: base.fitOf(s.pool, components)}
	l, labels := base, identity(base.order())
	for ; !s.stopped(); resolution /= rungStep {
		merged := identity(l.order())
		s.move(l, merged, resolution)
		if n := compact(merged); n < l.order() {
			l, labels = l.contract(s.pool, merged, n), compose(labels, merged)
		}
		here := rung{resolution, labels, l.fit(s.pool)}
		if borne := here.mixing.resolution(); d.finest == 0 && borne*rungStep > resolution {
			d.finest = min(borne, resolution)
		}
		// Down to the next merge, every resolution gives this partition. The rung stands in the middle.
		if next := l.mergesBelow(s.pool); next < resolution/rungStep {
			here.resolution = math.Sqrt(resolution * max(next, lowestRung))
			resolution = next * math.Sqrt(rungStep)
		}
		d.rungs = append(d.rungs, here)
		best, ok := d.best()
		if resolution <= lowestRung || ok && len(d.rungs)-best > patience {
			break
		}
		if !ok && affordableRounds(l) <= 1 {
			// Noise hardly shrinks by contraction, so each rung costs as much as the first.
			resolution = max(resolution/(rungStep*rungStep*rungStep), min(resolution, lowestRung*rungStep))
		}
	}
	d.finest = max(d.finest, 1)
	return d
}

// mergesBelow returns the resolution below which some two nodes gain by merging.
func (l *level) mergesBelow(p *pool) float64 {
	highest := make([]float64, p.threads)
	p.ranges(l.order(), func(thread, lo, hi int) {
		most := highest[thread]
		for v := int32(lo); v < int32(hi); v++ {
			weights, scale := l.rowWeights(v), l.total/l.volume[v]
			for i, w := range l.row(v) {
				if pull := float64(weights[i]) * scale; pull > most*l.volume[w] {
					most = max(most, pull/l.volume[w])
				}
			}
		}
		highest[thread] = most
	})
	return round32(slices.Max(highest))
}

// Each retried rung gets this many rounds of regroup, as the budget allows.
const minRetryRounds, maxRetryRounds = 2, 6

// worthRetrying returns as many resolutions as the budget allows, those nearest to the given one.
func (d *ladder) worthRetrying(l *level, near float64) []float64 {
	var all []float64
	for r := lowestRung; r < d.finest*rungStep; r = round32(r * rungStep) {
		all = append(all, r)
	}
	distance := func(r float64) float64 { return max(r/near, near/r) }
	slices.SortStableFunc(all, func(a, b float64) int { return cmp.Compare(distance(a), distance(b)) })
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

// choose returns the rung with the most evidence.
//
// In a very noisy graph, no partition pays for its own description, and the
// evidence would call for one community. That is of no use to anyone, so then
// it takes the rung midway between plain modularity, which merges too much,
// and the finest resolution, which fits the noise.
func (d *ladder) choose() rung {
	if best, ok := d.best(); ok {
		return d.rungs[best]
	}
	middle := math.Sqrt(d.finest)
	if d.finest == 1 {
		middle /= rungStep // nothing is denser than chance, so merge what gains nothing either way
	}
	return slices.MinFunc(d.rungs, func(a, b rung) int {
		return cmp.Compare(max(a.resolution/middle, middle/a.resolution), max(b.resolution/middle, middle/b.resolution))
	})
}

// best returns the rung with the most evidence among those that claim a
// structure, the middle one if several tie, unless claiming none is better.
func (d *ladder) best() (index int, ok bool) {
	null := d.components.evidence
	var top []int
	for i, r := range d.rungs {
		switch {
		case r.largest > giant || r.communities == d.components.communities:
			null = max(null, r.evidence)
		case top == nil || r.evidence > d.rungs[top[0]].evidence:
			top = []int{i}
		case r.evidence == d.rungs[top[0]].evidence:
			top = append(top, i)
		}
	}
	if top == nil {
		return 0, false
	}
	index = top[len(top)/2]
	r := d.rungs[index]
	// A small graph holds little evidence either way; its structure gets the benefit of the doubt.
	return index, r.evidence > null || r.evidence > null-decisive && r.modularity(1) > d.components.modularity(1)+roundingError
}
