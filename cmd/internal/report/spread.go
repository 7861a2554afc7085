package report

import (
	"cmp"
	"math"
	"slices"

	"gonum.org/v1/gonum/spatial/r2"
)

// spreadEvenly lays out many equal bodies within a radius of the origin, in far
// less time than forces take. The places are fixed, on a sunflower's spiral, so
// no bodies overlap. In each round the bodies move towards their springs' ends,
// and are then dealt out to the places in the order in which they lie.
func spreadEvenly(bodies []*body, radius float64) {
	const rounds, pulls = 10, 3
	spots, order := make([]*body, len(bodies)), slices.Clone(bodies)
	for i, b := range bodies {
		b.at = spiral(i, radius*math.Sqrt((float64(i)+0.5)/float64(len(bodies))))
		spots[i] = &body{at: b.at}
	}
	halve(spots, false)
	for range rounds {
		for range pulls {
			for _, b := range bodies {
				sum := b.at
				for _, s := range b.springs {
					sum = r2.Add(sum, *s.to)
				}
				b.at = r2.Scale(1/float64(1+len(b.springs)), sum)
			}
		}
		halve(order, false)
		for i, b := range order {
			b.at = spots[i].at
		}
	}
}

// halve orders the bodies as the leaves of a k-d tree: into a left and a right
// half, each of those into an upper and a lower, and so on.
func halve(bodies []*body, byY bool) {
	if len(bodies) < 2 {
		return
	}
	slices.SortFunc(bodies, func(a, b *body) int {
		if byY {
			return cmp.Compare(a.at.Y, b.at.Y)
		}
		return cmp.Compare(a.at.X, b.at.X)
	})
	halve(bodies[:len(bodies)/2], !byY)
	halve(bodies[len(bodies)/2:], !byY)
}
