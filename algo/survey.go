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

// surveyFromBelow is for a graph in which the first pass found only noise. Huge
// sparse communities show only to a pass that holds little back, so it starts
// afresh at resolution 1, and again at the resolution which that bears out, for
// as long as the evidence grows. If there is none it returns the given ladder.
func (s *search) surveyFromBelow(l *level, d *ladder) *ladder {
	finest, evidence := d.finest, math.Inf(-1)
	for resolution, last := 1.0, 0.0; resolution > 2*last; {
		labels := identity(l.order())
		s.improve(l, labels, resolution)
		next := s.survey(l, labels, resolution)
		best, ok := next.best()
		if !ok || next.rungs[best].evidence <= evidence {
			break
		}
		d, evidence = next, next.rungs[best].evidence
		resolution, last = d.rungs[0].mixing.resolution(), resolution
	}
	d.finest = finest
	return d
}

// survey merges groups of the input's nodes, step by step, at falling
// resolutions. It is quick, because each step works on the last one's contraction.
func (s *search) survey(input *level, groups []int32, resolution float64) *ladder {
	const patience = 2 // rungs to try below one that has the evidence

	base := input.contract(s.pool, groups, compact(groups))
	components := make([]int32, base.order())
	base.splitDisconnected(s.pool, components)
	d := &ladder{base: base, groups: groups, components: base.fitOf(s.pool, components)}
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
	s.mergeLess(d)
	return d
}

// mergeLess does the top rung again, if that is the best, with only those merges
// that add evidence. One resolution cannot suit very different sizes: at any
// that keeps the large communities whole, a single edge may merge two small ones.
func (s *search) mergeLess(d *ladder) {
	if best, ok := d.best(); !ok || best > 0 {
		return
	}
	base, top, labels := d.base, d.rungs[0], identity(d.base.order())
	s.propagate(base, labels, newReluctant(base, labels, top, math.Inf(1), 0), roughly(base))
	d.rungs = slices.Insert(d.rungs, 0, rung{top.resolution, labels, base.fitOf(s.pool, labels)})
}

// mergesBelow returns the resolution below which some two nodes gain by merging.
func (l *level) mergesBelow(p *pool) float64 {
	highest := make([]float64, p.threads)
	p.ranges(l.order(), func(thread, lo, hi int) {
		most := 0.0 // afresh for each range, so that rounding cannot depend on which thread has it
		for v := int32(lo); v < int32(hi); v++ {
			weights, scale := l.rowWeights(v), l.total/l.volume[v]
			for i, w := range l.row(v) {
				if pull := float64(weights[i]) * scale; pull > most*l.volume[w] {
					most = max(most, pull/l.volume[w])
				}
			}
		}
		highest[thread] = max(highest[thread], most)
	})
	return round32(slices.Max(highest))
}
