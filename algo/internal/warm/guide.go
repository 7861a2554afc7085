package warm

import (
	"cmp"
	"math"
	"slices"

	"github.com/commtag/commtag/algo/internal/engine"
	"github.com/commtag/commtag/algo/internal/partition"
	"github.com/commtag/commtag/algo/internal/steer"
)

// A Guide is what a run without a start finds.
type Guide struct {
	Labels     []int32
	Resolution float64
	// Narrow says that the choice of its scale was a near thing.
	Narrow bool
}

// catchUp is for communities that are behind a fresh result, the guide, and reports whether they were.
// It applies the rule to their own pieces, then to those that the guide cuts them into, and then
// with less inertia, for as long as they stay behind. In the end it takes the guide.
func (u *Update) catchUp(guide Guide, settle func([]int32, rule)) bool {
	l, resolution := u.input, guide.Resolution
	if l.given == 0 && l.entropy(u.Labels) < l.entropy(guide.Labels)+math.Log(finerThanGuide) {
		resolution = max(resolution, 1) // To be somewhat finer than the guide is no fault.
	}
	isBehind := u.comparison(guide, resolution)
	if !isBehind() {
		return false
	}
	u.Resolution, u.edited = resolution, true
	r := l.at(resolution)
	byGuide := func(r rule) {
		pieces, _ := partition.Intersect(u.Labels, guide.Labels)
		l.movePieces(u.Labels, pieces, r)
	}
	byLeiden := func(r rule) { l.leidenRound(l.g, u.Labels, nil, l.atHome(u.Labels), r) }
	for _, step := range []struct {
		move func(rule)
		rule rule
	}{{byLeiden, r}, {byGuide, r}, {byGuide, r.with(r.inertia / 2)}, {byGuide, r.with(r.inertia / 8)}} {
		step.move(step.rule)
		steer.SplitKeepingFixed(l.Search, l.g, u.Labels)
		settle(u.Labels, step.rule)
		if !isBehind() {
			return true
		}
	}
	u.Labels, u.Replaced = slices.Clone(guide.Labels), true
	return true
}

// comparison returns a function that reports whether the labels are behind the guide.
func (u *Update) comparison(guide Guide, resolution float64) func() bool {
	l, tolerance := u.input, behind*u.input.inertia
	if l.given == 0 && resolution > fineScale && !l.steered() && l.divide(guide.Labels, resolution).CutOff() <= unitsCut {
		tolerance = behindPlanted * l.inertia
	}
	// Unless the run may change the scale, the guide must lead at these resolutions too.
	var others []float64
	if (!u.rescaled || guide.Narrow) && l.given == 0 {
		others = []float64{u.Resolution, u.Resolution / 2}
	}
	if !u.rescaled && !u.edited { // The labels may be what another version found on this very graph.
		others = append(others, cmp.Or(l.given, l.newmans(u.Labels)))
		tolerance = behindUnedited * l.inertia
	}
	target := l.mixing(guide.Labels)
	return func() bool {
		present := l.mixing(u.Labels)
		leadAt := func(resolution float64) float64 {
			return target.Modularity(resolution) - present.Modularity(resolution)
		}
		lead := max(leadAt(resolution), leadAt(cmp.Or(l.given, 1)))
		for _, resolution := range others {
			lead = min(lead, leadAt(resolution))
		}
		return !l.Stopped() && lead > tolerance+engine.Tolerance
	}
}

// joinSmallest is for a result with far more communities than the guide. Small ones that are weakly
// tied to others never overcome the inertia, and cost too little modularity to show. So the
// smallest lose their inertia. It reports whether any has moved.
func (u *Update) joinSmallest(guide Guide) bool {
	l := u.input
	excess := l.linked(u.Labels) - int(moreThanGuide*float64(l.linked(guide.Labels))) - 1
	if excess <= 0 {
		return false
	}
	top := l.contraction(u.Labels)
	if l.Stopped() {
		return false
	}
	bySize := slices.DeleteFunc(engine.Identity(top.Order()), func(c int32) bool { return len(top.Row(c)) == 0 })
	slices.SortStableFunc(bySize, func(a, b int32) int { return cmp.Compare(top.Volume[a], top.Volume[b]) })
	joined, atHome := engine.Identity(top.Order()), slices.Clone(top.Volume)
	for _, c := range bySize[:excess] {
		atHome[c] = 0
	}
	if !l.move(top, joined, u.Labels, atHome, l.at(guide.Resolution).with(immovable)) {
		return false
	}
	u.Labels = partition.Compose(u.Labels, joined)
	l.g.SplitDisconnected(l.Pool, u.Labels)
	return true
}
