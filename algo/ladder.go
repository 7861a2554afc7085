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
	// The survey's rungs label the nodes of base, to which groups maps the input's.
	base   *level
	groups []int32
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
	d := s.survey(l, labels, s.firstPass(l, labels))
	if _, ok := d.best(); !ok {
		d = s.surveyFromBelow(l, d)
	}
	if s.stopped() {
		return labels, 1
	}
	best := d.choose()
	if best.resolution < d.rungs[0].resolution { // it came by way of other rungs
		best = d.better(best, func(labels []int32) fit {
			s.move(d.base, labels, best.resolution)
			return d.base.fitOf(s.pool, labels)
		})
	}
	best.labels = compose(d.groups, best.labels)
	if resolutions := d.worthRetrying(l, best.resolution); len(resolutions) > 0 {
		s.move(l, best.labels, best.resolution)
		best.fit = l.fitOf(s.pool, best.labels)
		d.rungs = s.retry(l, resolutions, best)
		best = d.choose()
	}
	if rounds := polishRounds(l); rounds > 0 {
		best = d.better(best, func(labels []int32) fit { return s.polish(l, labels, best.resolution, rounds) })
	}
	return best.labels, best.resolution
}

// better returns r as improve changes it, unless that loses evidence which counts.
func (d *ladder) better(r rung, improve func(labels []int32) fit) rung {
	improved := rung{resolution: r.resolution, labels: slices.Clone(r.labels)}
	improved.fit = improve(improved.labels)
	if _, counts := d.best(); counts && improved.evidence < r.evidence {
		return r
	}
	return improved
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
		return compareNearness(middle, a.resolution, b.resolution)
	})
}

// compareNearness orders two resolutions by the factor that parts them from a target.
func compareNearness(target, a, b float64) int {
	return cmp.Compare(max(a/target, target/a), max(b/target, target/b))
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
