package warm

import (
	"math"
	"slices"
)

// fits reports whether the levels on one side of the communities still serve as well as fresh
// ones: they reach as far, are not many fewer, and none has fallen behind.
func (u *Update) fits(old, fresh [][]int32, communities []int32, coarser bool) bool {
	l := u.input
	oldEnd, freshEnd := outermost(old, communities, coarser), outermost(fresh, communities, coarser)
	if len(fresh) >= len(old)+2 || !l.standsFor(oldEnd, freshEnd, otherScale, coarser) {
		return false
	}
	for _, labels := range old {
		for _, other := range fresh {
			if l.gap(labels, other) <= otherScale/2 && l.isBehind(labels, other) {
				return false
			}
		}
	}
	return true
}

// outermost returns the level of one side that is furthest from the communities.
func outermost(side [][]int32, communities []int32, coarser bool) []int32 {
	switch {
	case len(side) == 0:
		return communities
	case coarser:
		return side[len(side)-1]
	}
	return side[0]
}

// replace returns the fresh levels, but in place of each an old one that can stand for it.
func (u *Update) replace(old, fresh [][]int32, coarser bool) (chosen []level) {
	for _, labels := range fresh {
		i := slices.IndexFunc(old, func(own []int32) bool { return u.input.standsFor(own, labels, otherScale/2, coarser) })
		if i >= 0 {
			labels, old = old[i], old[i+1:]
		}
		chosen = append(chosen, level{labels, make([]bool, len(labels))})
	}
	return chosen
}

// standsFor reports whether an old level is within a gap of a fresh one, and about as good.
// Fragments that hang on by an edge weigh too little to show in that, so coarser levels count them.
func (l *layer) standsFor(old, fresh []int32, gap float64, coarser bool) bool {
	return l.gap(old, fresh) <= gap && (!coarser || !l.splintered(old, fresh)) && !l.isBehind(old, fresh)
}

func (l *layer) splintered(old, fresh []int32) bool { return l.linked(old) > l.linked(fresh)*3/2+2 }

func (l *layer) gap(a, b []int32) float64 { return math.Abs(l.entropy(a) - l.entropy(b)) }

// isBehind compares two levels at the resolution of either, so that a difference in scale alone does not count.
func (l *layer) isBehind(old, fresh []int32) bool {
	a, b := l.mixing(old), l.mixing(fresh)
	lead := func(resolution float64) float64 { return b.Modularity(resolution) - a.Modularity(resolution) }
	return min(lead(a.Resolution()), lead(b.Resolution())) > min(levelBehind, (1-b.Inside)/2+slack)
}
