// Package warm brings an earlier result up to date, by one rule: nodes move where that
// raises the modularity by more than the inertia times the volume that leaves its stored
// community. The rule serves single nodes, splits and merges, at every level.
// docs/background/lasting.md describes it.
package warm

import (
	"cmp"
	"math"
	"slices"

	"github.com/commtag/commtag/algo/internal/engine"
	"github.com/commtag/commtag/algo/internal/modularity"
	"github.com/commtag/commtag/algo/internal/partition"
	"github.com/commtag/commtag/algo/internal/steer"
)

// Inertia is the parameter of the rule.
var Inertia = engine.Param{
	Name: "inertia", Default: "0.04", Max: 1,
	Summary: "the share of its weighted degree that a node must gain to leave its stored community",
}

// An Update is the run's earlier communities, brought up to date.
type Update struct {
	Labels     []int32
	Resolution float64
	// Replaced says that the start was too far behind, so that Labels are a fresh result.
	Replaced bool
	// Misfit says that the start is at another scale than the run's resolution, and was kept there.
	Misfit bool

	input *layer
	// edited says that the graph shows a change.
	edited bool
	// checked says that the run has compared the result with a fresh one, and rescaled
	// that it would have followed that to another scale.
	checked, rescaled bool
}

// Start updates the run's start on g. fresh returns what a run without a start
// would find.
func Start(s *modularity.Search, g *modularity.Network, fresh func() []int32) *Update {
	l := &layer{Search: s, g: g, inertia: s.Params.Float(Inertia.Name)}
	l.stored, l.isNew = partition.FromIDs(s.Start)
	l.given, _ = s.Params["resolution"].(float64)
	u := &Update{input: l}
	u.Labels, u.edited = l.start()

	var guide []int32
	if l.given > 0 && !s.SameSettings || l.steered() {
		guide = l.steeredCopy(fresh())
	}
	if s.Stopped() {
		return u
	}
	if l.given > 0 && !s.SameSettings && math.Abs(l.entropy(l.stored)-l.entropy(guide)) > otherScale {
		u.Misfit, guide = true, l.stored
		l.given, l.rough = 0, true
	}
	if l.steered() {
		u.updateSteered(guide)
	} else {
		u.update(fresh)
	}
	return u
}

// change returns the share of the volume that is new or has moved.
func (u *Update) change() float64 {
	if !u.edited {
		return 0
	}
	return u.input.changed(u.Labels)
}

// update applies the rule to nodes and whole communities. That keeps their scale, and finds no
// better communities that lie across them. So after an edit it also compares with a fresh result.
func (u *Update) update(fresh func() []int32) {
	l := u.input
	forced := u.edited
	units, held := u.applyRule()
	if l.Stopped() || u.Misfit {
		return
	}
	// What is dear, or would move many nodes, is done by a draw whose odds grow with
	// the change. So it happens about as often as it should, with no memory of earlier runs.
	odds := u.change() / checkEvery
	large := len(l.g.Neighbors) > alwaysChecked
	if large && units { // The rule follows their splits too.
		odds *= dividedArcs / float64(len(l.g.Neighbors))
	}
	u.rescaled = l.draw() < odds || !held || slices.Max(l.g.Volumes(u.Labels)) > collapsed*l.g.Total
	u.checked = u.rescaled || u.edited && !large
	if !u.checked {
		return
	}
	guide := fresh()
	if !forced && slices.Equal(guide, l.stored) { // The signs were false.
		u.Labels, u.edited = guide, false
		return
	}
	if !l.Stopped() && u.catchUp(guide, l.settle) && !u.Replaced {
		u.applyRule()
	}
}

// applyRule moves, merges and splits until the labels hold, and reports whether they do. Its last look
// at them is the one that the next run will take, so that run changes nothing on the same graph.
func (u *Update) applyRule() (units, held bool) {
	l, due := u.input, u.edited
	for round := 0; round < l.MaxSweeps && !l.Stopped(); round++ {
		var d *modularity.Division
		u.Resolution, d = l.scaleOf(u.Labels)
		units = d != nil
		weak := unitsTie
		if !units {
			d, weak = l.divide(u.Labels, u.Resolution), otherTie
		}
		before := slices.Clone(u.Labels)
		if !l.split(u.Labels, d, weak) && !due && l.holds(u.Labels, u.Resolution) {
			return units, true
		}
		l.settle(u.Labels, l.at(u.Resolution))
		if !due && slices.Equal(u.Labels, before) {
			break
		}
		u.edited, due = true, false
	}
	return units, false
}

// catchUp is for communities that are behind a fresh result, the guide, and reports whether they were.
// It applies the rule to their own pieces, then to those that the guide cuts them into, and then
// with less inertia, for as long as they stay behind. In the end it takes the guide.
func (u *Update) catchUp(guide []int32, settle func([]int32, rule)) bool {
	l := u.input
	resolution, units := l.scaleOf(guide)
	tolerance := behind * l.inertia
	if units != nil && resolution > fineScale && !l.steered() {
		tolerance = behindPlanted * l.inertia
	}
	if l.given == 0 && l.entropy(u.Labels) < l.entropy(guide)+math.Ln2 {
		resolution = max(resolution, 1) // To be somewhat finer than the guide is no fault.
	}
	own, target := u.Resolution, l.mixing(guide)
	isBehind := func() bool {
		present := l.mixing(u.Labels)
		leadAt := func(resolution float64) float64 {
			return target.Modularity(resolution) - present.Modularity(resolution)
		}
		lead := max(leadAt(resolution), leadAt(cmp.Or(l.given, 1)))
		if !u.rescaled && l.given == 0 { // Then a difference in scale alone does not count.
			lead = min(lead, leadAt(own), leadAt(own/2))
		}
		return !l.Stopped() && lead > tolerance+engine.Tolerance
	}
	if !isBehind() {
		return false
	}
	u.Resolution, u.edited = resolution, true
	r := l.at(resolution)
	byGuide := func(r rule) {
		pieces, _ := partition.Intersect(u.Labels, guide)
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
	u.Labels, u.Replaced = slices.Clone(guide), true
	return true
}
