package modularity

import "math"

// Giant is the share of the volume above which a community is the whole graph less its fringe.
const Giant = 0.85

const (
	// A loop over the nodes ends with a sweep that gains less modularity than this. One that a contraction
	// follows can stop sooner, as its nodes move again on the way back. Modularity stays above GVE-Leiden's.
	coarseningGain, sweepGain = 0.005, 0.0005
	// patience is the most sweeps that are worth waiting for that. Later ones take one node at a time, and so come to an end.
	patience = 20
	// creepMargin is the share of its volume that a node must gain after so many, while all are to settle.
	creepMargin = 0.01

	// A sweep on all threads has up to sweepRounds rounds, so that few nodes choose at once. Half or twice as many
	// changed neither time nor modularity. A round with less than roundArcs to read is not worth the threads.
	sweepRounds, roundArcs = 32, 1 << 12
	// A round of a full sweep has so many chunks to share among the threads, each of which fits the fastest cache.
	leastChunks, mostChunks, chunkNodes, chunkArcs = 8, 256, 1024, 4096

	// costlyArcs is the size from which a network is worth hurrying over. Below it, loops go on for smaller gains.
	costlyArcs = 50_000
	// A ladder lowers the resolution by resolutionStep, or on a costly network by costlyStep.
	resolutionStep, costlyStep = math.Sqrt2, 2.5
	// A step that would lower the entropy by more than steepestFall nats, as when five equal communities
	// become one, is tried up to so many times, each half as long.
	steepestFall, shortenings = 1.5, 4
)
