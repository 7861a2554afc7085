package algo

import (
	"math"
	"slices"
)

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
	const patience = 2 // rungs to try below one that has the evidence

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
	s.mergeLess(base, d)
	return d
}

// mergeLess does the top rung again, if that is the best, with only those merges
// that add evidence. One resolution cannot suit very different sizes: at any
// that keeps the large communities whole, a single edge may merge two small ones.
func (s *search) mergeLess(base *level, d *ladder) {
	if best, ok := d.best(); !ok || best > 0 {
		return
	}
	top, labels := d.rungs[0], identity(base.order())
	s.propagate(base, labels, newReluctant(base, labels, top, math.Inf(1), 0), roughly(base))
	d.rungs = slices.Insert(d.rungs, 0, rung{top.resolution, labels, base.fitOf(s.pool, labels)})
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
