package multilevel

import (
	"math"
	"slices"

	"github.com/commtag/commtag/algo/internal/modularity"
	"github.com/commtag/commtag/algo/internal/partition"
)

// A guide is a partition made afresh, which supplies a warm start with its
// resolution and shows where communities might split.
type guide struct {
	candidate
	doubt float64 // the factor by which the start's own resolution may differ
	// leadOver returns how far a partition has fallen behind, in modularity.
	leadOver func(modularity.Fit) float64
}

// The doubt of a guide that is much the same as the start, and of any other.
const smallDoubt, largeDoubt = 2, 8

func isExplicit(s *modularity.Search) bool {
	_, ok := s.Params["resolution"].(float64)
	return ok
}

// takesScaleFrom reports whether the scale is to be read from the labels. It is not
// if the settings decide it, if most of the volume is new, or if one community is
// nearly all of it. isNew may be nil.
func (u *updater) takesScaleFrom(labels []int32, isNew []bool) bool {
	if isExplicit(u.Search) || u.Constrained() {
		return false
	}
	g, added := u.input, 0.0
	for v := range isNew {
		if isNew[v] {
			added += g.Volume[v]
		}
	}
	return added < g.Total/2 && slices.Max(g.Volumes(labels)) <= giant*(g.Total-added)
}

// guideFor returns the guide for some labels, of which those that are new do not
// count. It returns the same pointer for the same guide.
func (u *updater) guideFor(labels []int32, isNew []bool) *guide {
	if !u.takesScaleFrom(labels, isNew) {
		return u.freshGuide()
	}
	guides := u.scaleGuides()
	if u.Stopped() {
		return nil
	}
	return guides.nearest(labels, isNew)
}

// newFreshGuide makes a guide of the fresh result. A partition is behind it only if
// its evidence for each edge is too, as modularity drops whenever the resolution shifts.
func (u *updater) newFreshGuide() *guide {
	found := u.fresh()
	if u.Stopped() {
		return nil
	}
	labels := u.steered(found.labels)
	c := candidate{found.resolution, labels, u.input.FitOf(u.Pool, labels)}
	return &guide{c, smallDoubt, func(f modularity.Fit) float64 {
		return min(c.Modularity(c.resolution)-f.Modularity(c.resolution), (c.Evidence-f.Evidence)/(u.input.Total/2))
	}}
}

// scaleGuides offer a guide at every scale: the stages in the merges of the fine
// partition. Nothing records the scale of a stored result, so it is taken to be
// that of the stage which is most like it, down to the lowest resolution that is
// ever chosen.
type scaleGuides struct {
	*modularity.MergeSequence
	input  *modularity.Network
	pieces []int32 // the fine partition
	made   map[likeness]*guide
}

// A likeness names the stage that is most like some labels.
type likeness struct {
	stage int
	doubt float64
}

func (u *updater) newScaleGuides() *scaleGuides {
	input, fine := u.input, u.FinePartition(u.input)
	base := input.Contract(u.Pool, fine.Labels, int(slices.Max(fine.Labels))+1)
	return &scaleGuides{u.NewMergeSequence(base, fine.Resolution, false), input, fine.Labels, map[likeness]*guide{}}
}

func (x *scaleGuides) nearest(labels []int32, isNew []bool) *guide {
	like := x.compare(labels, isNew)
	if x.made[like] == nil {
		t, _ := x.Stage(like.stage)
		t.High, t.Low = max(t.High, minResolution), max(t.Low, minResolution)
		resolution := t.Resolution()
		if max(resolution, 1/resolution) < 1.3 {
			resolution = 1 // the usual one, and the estimate is too rough to tell them apart
		}
		c := candidate{resolution, partition.Compose(x.pieces, t.Labels), modularity.Fit{Mixing: t.Mixing}}
		x.made[like] = &guide{c, like.doubt, func(f modularity.Fit) float64 { return x.LeadOver(f.Mixing) }}
	}
	return x.made[like]
}

// compare returns the stage with the least variation of information from the labels,
// if that is small. Otherwise the two cut the graph in different places, and it
// returns the stage of the nearest entropy. Nodes count by their volumes.
func (x *scaleGuides) compare(labels []int32, isNew []bool) likeness {
	const small = 0.5 // nats, as when two of three equal communities merge

	// The nodes that agree in both partitions count as one from here on.
	groups, n := partition.Intersect(labels, x.pieces)
	cells := &modularity.Network{Volume: make([]float64, n)}
	for v, k := range x.input.Volume {
		if isNew == nil || !isNew[v] {
			cells.Volume[groups[v]] += k
			cells.Total += k
		}
	}
	entropyOf := func(labels []int32) float64 { return modularity.Entropy(cells.Volumes(labels), cells.Total) }
	stored, pieces := partition.Lift(groups, n, labels), partition.Lift(groups, n, x.pieces)
	own := entropyOf(stored)

	var alike, sameScale int
	leastVariation, leastGap := small, math.Inf(1)
	for i := 0; ; i++ {
		t, ok := x.Stage(i)
		if !ok || i > 0 && t.High*modularity.ResolutionStep < minResolution {
			break
		}
		merged := partition.Compose(pieces, t.Labels)
		both, _ := partition.Intersect(stored, merged)
		theirs := entropyOf(merged)
		if variation := 2*entropyOf(both) - own - theirs; variation < leastVariation {
			alike, leastVariation = i, variation
		}
		if gap := math.Abs(own - theirs); gap < leastGap {
			sameScale, leastGap = i, gap
		}
		if own-theirs >= leastVariation-modularity.RoundingError {
			break // the variation is never less than that
		}
	}
	if leastVariation < small {
		return likeness{alike, smallDoubt}
	}
	return likeness{sameScale, largeDoubt}
}
