package multilevel

import (
	"math"
	"slices"
	"sync"

	"github.com/commtag/commtag/algo/internal/engine"
	"github.com/commtag/commtag/algo/internal/modularity"
	"github.com/commtag/commtag/algo/internal/partition"
	"github.com/commtag/commtag/algo/internal/steer"
	"github.com/commtag/commtag/algo/internal/warm"
)

// A warm start makes only the moves that gain much, but many small gains could add
// up. While the modularity is more than warmShortfall below that of a fresh partition
// at the same scale, the bars for a move are halved, and in the end that partition
// is taken. A start is not worth keeping at all if it is hopelessShortfall below, or
// if more than one node in hopelessShare is misplaced.
const (
	warmShortfall     = 0.01
	warmHalvings      = 3
	hopelessShortfall = 0.1
	hopelessShare     = 3
)

// An updater brings earlier communities up to date. It repeats its steps until
// none applies, so a second warm start on the same graph changes nothing.
type updater struct {
	*modularity.Search
	input *modularity.Network
	// These are made on the first call.
	fresh       func() result
	freshGuide  func() *guide
	scaleGuides func() *scaleGuides
	// changed says that the graph is known to differ from the one that gave the start.
	changed bool
}

// warmStart returns the run's earlier communities, brought up to date, or a
// fresh result if they are too far behind.
func warmStart(s *modularity.Search, input *modularity.Network) result {
	u := &updater{Search: s, input: input}
	u.fresh = sync.OnceValue(func() result {
		s.Random, s.Fine = s.NewRandom(), modularity.FinePartition{} // as in a run without a start
		return fresh(s, input)
	})
	u.freshGuide, u.scaleGuides = sync.OnceValue(u.newFreshGuide), sync.OnceValue(u.newScaleGuides)

	start, isNew := warm.StartLabels(s.Start)
	if !u.takesScaleFrom(start, isNew) && u.isFresh(start) {
		return u.freshAsWarm()
	}
	labels, guide := slices.Clone(start), u.guideFor(start, isNew)
	if s.Stopped() {
		return result{}
	}
	warm.Repair(s, input, labels, start, isNew, guide.resolution)
	if isExplicit(u.Search) && !s.SameSettings && !s.Stopped() && u.misfits(labels, guide) {
		kept := u.keepScale(start, isNew)
		if s.Stopped() || u.misfits(kept.labels, guide) {
			return kept
		}
		labels = kept.labels
	}
	u.changed = !slices.Equal(labels, start) || slices.Contains(isNew, true)
	found := u.update(labels, guide)
	// Even a fresh result can leave a move that gains much. It must last all the same.
	if !u.changed && !s.Stopped() && !slices.Equal(found.labels, start) && u.isFresh(start) {
		return u.freshAsWarm()
	}
	return found
}

func (u *updater) isFresh(labels []int32) bool {
	found := u.fresh()
	return !u.Stopped() && slices.Equal(labels, u.steered(found.labels))
}

func (u *updater) freshAsWarm() result {
	found := u.fresh()
	found.warm = true
	return found
}

// steered returns a compact copy of the labels that obeys the limits on sizes and the fixed nodes.
func (u *updater) steered(labels []int32) []int32 {
	labels = slices.Clone(labels)
	random := u.Random
	u.Random = u.NewRandom() // as in Steer
	steer.Apply(u.Search, u.input, labels)
	u.Random = random
	return labels
}

// update changes compact labels until the guide that belongs to them calls for no more.
func (u *updater) update(labels []int32, guide *guide) result {
	steering := u.MinSize > 1 || u.Constrained()
	if steering {
		labels = u.steered(labels)
	}
	// Steering can undo moves in a way that calls for others, without end.
	const steeringRounds = 20
	const guideChanges = 10
	halvings, changes, warm := 0, 0, true
	for round := 1; !u.Stopped(); round++ {
		before, strictness := slices.Clone(labels), math.Ldexp(1, -halvings)
		if misplaced := u.moveMisplaced(labels, guide, strictness); misplaced > len(labels)/hopelessShare {
			return u.fresh()
		}
		top, moved := u.moveGroups(labels, guide, strictness)
		if steering && !u.Stopped() {
			labels = u.steered(labels)
			top, moved = u.input.Contract(u.Pool, labels, partition.Compact(labels)), !slices.Equal(labels, before)
		}
		if u.Stopped() {
			break
		}
		if moved && (round >= u.MaxSweeps || steering && round >= steeringRounds) {
			u.Capped = u.Capped || round >= u.MaxSweeps
			return result{labels: labels, resolution: guide.resolution, evident: u.fresh().evident, warm: warm}
		}
		if moved {
			continue
		}
		f := top.Fit(u.Pool)
		switch shortfall := guide.leadOver(f); {
		case shortfall > hopelessShortfall:
			return u.fresh()
		case shortfall > warmShortfall && halvings < warmHalvings:
			halvings++
		case shortfall > warmShortfall && warm:
			labels, warm = slices.Clone(guide.labels), false
			steer.SplitKeepingFixed(u.Search, u.input, labels)
		default:
			last := guide
			if u.changed || round > 1 || !slices.Equal(labels, before) {
				guide = u.guideFor(labels, nil)
			}
			if guide == last {
				return result{labels: labels, resolution: guide.resolution, evident: isEvident(u.Search, top, f, guide.resolution), warm: warm}
			}
			if changes++; changes == guideChanges {
				return u.fresh() // no scale suits these labels
			}
			halvings = 0
		}
	}
	return result{}
}

// isEvident reports whether the partition that top is contracted by has evidence,
// or a coarser one has.
func isEvident(s *modularity.Search, top *modularity.Network, f modularity.Fit, resolution float64) bool {
	components := make([]int32, top.Order())
	top.SplitDisconnected(s.Pool, components)
	return f.Largest <= giant && f.Evidence > top.FitOf(s.Pool, components).Evidence ||
		hasEvidence(s, top, engine.Identity(top.Order()), resolution)
}

// misfits reports whether labels are plainly at another scale than the guide:
// far from its entropy, or some way from it and behind in modularity.
func (u *updater) misfits(labels []int32, guide *guide) bool {
	const far, near = 0.5, 0.1 // in nats; 0.7 is twice as many communities
	g := u.input
	apart := math.Abs(modularity.Entropy(g.Volumes(labels), g.Total) - modularity.Entropy(g.Volumes(guide.labels), g.Total))
	return apart > far ||
		apart > near && guide.Modularity(guide.resolution)-g.FitOf(u.Pool, labels).Modularity(guide.resolution) > warmShortfall
}

// keepScale updates a start that the run's resolution does not fit. It may be finer
// than any guide, so only single nodes move.
func (u *updater) keepScale(start []int32, isNew []bool) result {
	labels, guides := slices.Clone(start), u.scaleGuides()
	if u.Stopped() {
		return result{}
	}
	guide := guides.nearest(labels, isNew)
	warm.Repair(u.Search, u.input, labels, start, isNew, guide.resolution)
	if !u.Constrained() {
		u.moveMisplaced(labels, guide, 1)
	}
	if u.Stopped() {
		return result{}
	}
	return result{labels: u.steered(labels), resolution: guide.resolution, evident: u.fresh().evident, warm: true, misfit: true}
}
