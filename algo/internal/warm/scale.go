package warm

import (
	"cmp"
	"math"
	"slices"

	"github.com/commtag/commtag/algo/internal/engine"
	"github.com/commtag/commtag/algo/internal/modularity"
)

// scaleOf returns the resolution at which the communities are to be judged. They are
// all that is known of it, so a bare node table serves as well as a record.
//
// It is 1, as for modularity, unless the communities show otherwise. Nodes that would
// move show a scale that is somewhat off. Much finer communities would merge. If they stay whole at Newman's
// estimate, as planted communities do, they are called units, and that estimate is right.
// Real communities fall apart there. They were made about where they begin to merge.
func (l *layer) scaleOf(labels []int32) (resolution float64, units *modularity.Division) {
	if l.given > 0 {
		return l.given, nil
	}
	d := l.divide(labels, l.mixing(labels).Resolution())
	if d.CutOff() <= unitsCut {
		units = d
	}
	merging := min(l.mergeScale(labels, 1.0/3), d.Resolution)
	switch {
	case merging <= fineScale:
		return l.quietest(labels, 1), units
	case units != nil:
		return d.Resolution, units
	}
	return l.quietest(labels, merging), nil
}

// mergeScale returns the resolution below which communities with the given share of the
// volume would merge with a neighbour, or 0 if there is none. New nodes have no say.
func (l *layer) mergeScale(labels []int32, share float64) float64 {
	top := l.contraction(labels)
	if l.Stopped() {
		return 1
	}
	known := make([]bool, top.Order())
	for v, c := range labels {
		known[c] = known[c] || !l.isNew[v]
	}
	below := make([]float64, top.Order())
	for c, k := range top.Volume {
		for i, other := range top.Row(int32(c)) {
			if known[c] && known[other] {
				// A fragment that would join a community says little about that community.
				expected := k * max(top.Volume[other], k) / top.Total
				below[c] = max(below[c], float64(top.WeightAt(int32(c), i))/expected)
			}
		}
	}
	order, rest := engine.Identity(top.Order()), share*l.g.Total
	slices.SortFunc(order, func(a, b int32) int { return cmp.Or(cmp.Compare(below[b], below[a]), cmp.Compare(a, b)) })
	for _, c := range order {
		rest -= top.Volume[c]
		if rest <= 0 {
			return modularity.Round32(below[c])
		}
	}
	return 0
}

// quietest lowers or raises a resolution for as long as each step takes away a third of the volume
// that would move. Those nodes object to the resolution, whereas an edit moves nodes at any.
func (l *layer) quietest(labels []int32, resolution float64) float64 {
	moving := l.objections(l.g, labels, resolution, l.inertia+slack).volume
	for _, step := range []float64{1 / math.Sqrt2, math.Sqrt2} {
		for moving > l.g.Total*smallEdit/10 && !l.Stopped() {
			next := l.objections(l.g, labels, resolution*step, l.inertia+slack).volume
			if 3*next > 2*moving {
				break
			}
			resolution, moving = resolution*step, next
		}
	}
	return modularity.Round32(resolution)
}
