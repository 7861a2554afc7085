package multilevel

import (
	"slices"

	"github.com/commtag/commtag/algo/internal/engine"
	"github.com/commtag/commtag/algo/internal/modularity"
	"github.com/commtag/commtag/algo/internal/partition"
)

// A candidate is a partition of the input, with the resolution at which its nodes have moved.
type candidate struct {
	labels     []int32
	resolution float64
	modularity.Fit
	top       *modularity.Network // the contraction by the labels, if it has been made
	converged bool                // no node gains by moving
}

// refined returns a stage after the moves of ever smaller pieces and of single nodes, and after some
// Leiden rounds. One resolution cannot suit very different sizes, so rounds that lose evidence are undone.
// With no rounds, the fit is still that of the stage.
func (c *chooser) refined(stage int, resolution float64, rounds int) candidate {
	labels := partition.Compose(c.pieces, c.ladder.Refined(stage, resolution))
	converged := rounds == 0 && resolution > 1 // It is likely to be the result, which would have to converge.
	if converged {
		c.Converge(c.g, labels, resolution)
	} else {
		c.MoveNodes(c.g, labels, resolution)
	}
	partition.Compact(labels)
	if c.Stopped() {
		return candidate{labels: labels}
	}
	found := candidate{labels: labels, resolution: resolution, Fit: c.ladder.Stages[stage].Fit, converged: converged}
	if rounds == 0 {
		return found
	}
	polished := candidate{labels: slices.Clone(labels), resolution: resolution}
	polished.Fit = c.Leiden(c.g, polished.labels, resolution, rounds)
	if resolution == 1 {
		return polished
	}
	found = c.judge(found)
	if polished.Evidence < found.Evidence && c.gain(found.Fit) > 0 {
		return found
	}
	return polished
}

// remerged merges and moves again for as long as that gains much. Once nodes
// have moved, the pieces of a large, noisy community may show that they belong together.
func (c *chooser) remerged(x candidate) candidate {
	for round := 0; round < mostRounds && !c.Stopped(); round++ {
		upper := engine.Identity(x.top.Order())
		c.Louvain(x.top, upper, x.resolution)
		if x.top.FitOf(c.Pool, upper).Modularity(x.resolution) < x.Modularity(x.resolution)+remergeGain {
			break
		}
		labels := partition.Compose(x.labels, upper)
		c.MoveNodes(c.g, labels, x.resolution)
		x = c.judge(candidate{labels: labels, resolution: x.resolution})
	}
	return x
}

// judge returns a candidate with its contraction and its exact fit.
func (c *chooser) judge(x candidate) candidate {
	if x.top == nil {
		x.top = c.g.Contract(c.Pool, x.labels, partition.Compact(x.labels))
		x.Fit = x.top.Fit(c.Pool)
	}
	return x
}

// rounds returns the Leiden rounds that the budget allows. They find better partitions
// than Louvain alone, and each costs about as much as all else together.
func rounds(g *modularity.Network) int {
	return min(LeidenBudget/(len(g.Neighbors)+g.Order()), mostRounds)
}

// fineRounds returns those for a scale finer than modularity's, given the locality of a draft of it.
func (c *chooser) fineRounds(locality func() float64) int {
	if plantedRounds(c.g) > rounds(c.g) && locality() <= 0 {
		return plantedRounds(c.g)
	}
	return rounds(c.g)
}

// plantedRounds are for a graph that is quite flat. Few real ones are, and noisy planted ones gain most.
func plantedRounds(g *modularity.Network) int {
	return min(5*LeidenBudget/(len(g.Neighbors)+g.Order()), mostRounds)
}
