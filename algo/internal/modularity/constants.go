package modularity

import "math"

// Giant is the share of the volume above which a community is the whole graph less its fringe.
const Giant = 0.85

const (
	// A loop over the nodes ends with a sweep that gains less modularity than this. The first pass is
	// followed by all else, and can stop sooner. Modularity stays above GVE-Leiden's.
	firstPassGain, sweepGain = 0.005, 0.0005
	// patience is the most sweeps that are worth waiting for that.
	patience = 20
	// creepMargin is the share of its volume that a node must gain after so many, while all are to settle.
	creepMargin = 0.01

	// costlyArcs is the size from which a network is worth hurrying over. Below it, loops go on for smaller gains.
	costlyArcs = 50_000
	// A ladder lowers the resolution by resolutionStep, or on a costly network by costlyStep.
	resolutionStep, costlyStep = math.Sqrt2, 2.5
	// A step that would lower the entropy by more than steepestFall nats, as when five equal communities
	// become one, is tried up to so many times, each half as long.
	steepestFall, shortenings = 1.5, 4
)
