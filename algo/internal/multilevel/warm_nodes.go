package multilevel

import (
	"math"
	"slices"

	"github.com/commtag/commtag/algo/internal/engine"
	"github.com/commtag/commtag/algo/internal/modularity"
	"github.com/commtag/commtag/algo/internal/steer"
)

// Single nodes move once some node would gain firstNodeMargin of its volume, and then
// each that gains nodeMargin. The gap lets the outcome pass the first test with room
// to spare. Joining small communities leaves more nodes misplaced, so a minimum size
// has a higher first margin.
const nodeMargin, firstNodeMargin, firstMinSizeMargin = 0.15, 0.2, 0.5

// moveMisplaced moves the single nodes that gain much. The bars are scaled by strictness.
// It returns how many passed the first margin, or 0 if it did not count them.
//
// A finished result has no such node at its own resolution, but may have at an
// estimate of that. So this works at the resolution, as near the guide's as may
// be, at which the fewest nodes would move. On an unchanged graph, none does.
func (u *updater) moveMisplaced(labels []int32, guide *guide, strictness float64) (misplaced int) {
	resolution := guide.resolution
	if strictness == 1 && !u.Constrained() {
		first := firstNodeMargin
		if u.MinSize > 1 {
			first = firstMinSizeMargin
		}
		if resolution, misplaced = leastMisplaced(u.input, u.Pool, labels, resolution, first); misplaced == 0 {
			return 0
		}
		u.changed = u.changed || u.MinSize <= 1
	}
	moved := steer.UpdateClasses(u.Search, u.input, labels, guide.labels, nodeMargin*strictness)
	p := modularity.NewPolicy(u.input, labels, resolution)
	p.Margin = nodeMargin * strictness
	u.Random = u.NewRandom() // so that the outcome depends on the labels alone
	if u.Propagate(u.input, labels, steer.Constrained(u.Search, p, u.input, labels, nil), modularity.UntilNoneMove) || moved {
		steer.SplitKeepingFixed(u.Search, u.input, labels)
	}
	return misplaced
}

// leastMisplaced returns the resolution at which the fewest nodes gain more than
// the margin by moving, and their number. Of equals it takes the nearest to the estimate.
func leastMisplaced(g *modularity.Network, p *engine.Pool, labels []int32, estimate, margin float64) (resolution float64, misplaced int) {
	const reach = 10 * modularity.GridSteps // steps on either side of the estimate
	centre := math.Round(modularity.GridIndex(estimate))
	var grid [2*reach + 1]float64
	for i := range grid {
		grid[i] = modularity.GridResolution(centre + float64(i-reach))
	}
	// Each thread counts, by steps of the grid, how many more nodes are content than one step lower.
	volumes, rises := g.Volumes(labels), make([][len(grid) + 1]int, p.Threads)
	p.Ranges(g.Order(), func(thread, lo, hi int) {
		t, rise := &p.Tallies[thread], &rises[thread]
		for v := int32(lo); v < int32(hi); v++ {
			low, high := contentBetween(g, t, v, labels, volumes, margin)
			if from, to := countBelow(grid[:], low), countBelow(grid[:], high); from < to {
				rise[from]++
				rise[to]--
			}
		}
	})
	best, most, content := 0, -1, 0
	for i := range grid {
		for thread := range rises {
			content += rises[thread][i]
		}
		if content > most || content == most && i-reach < reach-best {
			best, most = i, content
		}
	}
	return grid[best], g.Order() - most
}

func countBelow(sorted []float64, x float64) int {
	i, _ := slices.BinarySearch(sorted, x)
	return i
}

// contentBetween returns the range of resolutions at which no move of v gains more
// than the margin. Each move's gain is linear in the resolution, and so bounds one end.
func contentBetween(g *modularity.Network, t *engine.Tally, v int32, labels []int32, volumes []float64, margin float64) (low, high float64) {
	own, k := labels[v], g.Volume[v]
	votes := engine.Count(t, t.Gather(labels, g.Row(v)), g.RowWeights(v))
	bar, rest := engine.WeightOf(votes, own)+float64(margin*k), volumes[own]-k
	high = math.Inf(1)
	bound := func(weight, volume float64) {
		lead, slope := weight-bar, float64(k/g.Total*(volume-rest))
		switch {
		case slope > 0 && lead > low*slope:
			low = lead / slope
		case slope < 0 && lead > high*slope:
			high = lead / slope
		case slope == 0 && lead > 0:
			high = 0
		}
	}
	bound(0, 0) // to be alone
	for _, c := range votes {
		if c.Label != own {
			bound(c.Weight, volumes[c.Label])
		}
	}
	return low, high
}
