package multilevel

// The measurements are from 64 labelled graphs, and from the LFR grid of tools/bench.
const (
	// maxLocality bounds a flat graph, in nats. Planted graphs measure up to 0.10, and
	// those that the model splits too finely 0.2 to 2.5.
	// Between finerLocality and that, a finer partition lost up to 0.09 in AMI, and so did merges, so neither is taken.
	maxLocality, finerLocality = 1.0 / 6, 1.0 / 8
	// unitsCut is the most that units lose at twice their resolution. Cliques and plain planted communities lose
	// up to 0.6%, and noisy ones up to nearlyUnitsCut. Most real communities lose 18% to 56%.
	unitsCut, nearlyUnitsCut = 0.025, 0.12
	// finerCost is the share of the modularity that a finer scale may cost otherwise. It cost up to 8% where
	// the known classes were finer, and 15% where they were not.
	finerCost = 0.1
	// faint is the share of the weight below which modularity's communities, if they have no evidence, are faint.
	// Above it the graph is merely too sparse to pay for any: a real one has 0.59, and the faint LFR graphs up to 0.45.
	faint = 0.5

	// arbitraryCost is the share of the modularity that closing arbitrary cuts may cost. It cost up to 3% where
	// that came nearer to the known classes, and 35% and more where one community swallowed the graph.
	arbitraryCost = 0.05
	// coarserCost is the same for large planted communities. Those cost about 10%, and collapses 30%.
	coarserCost = 0.2
	// Two unequal communities cost 30 to 35%, but cut 5% of the edges, where collapses cut 9% or more.
	cleanCut, cleanCost = 0.07, 0.4
	// lowestResolution keeps two equal communities apart if under an eighth of the edges join them.
	lowestResolution = 0.25
	// decisive is the evidence of a Bayes factor of 100.
	decisive = 4.6

	// These fit the bound on chance to 450 random graphs of 30 to 20,000 nodes and mean degree 2.4 to 50,
	// with even degrees, hubs or random weights. The karate club is 2% above it, and other real graphs 13% or more.
	chanceFactor, chanceSlope, chanceSmallGraph = 0.83, 1.1, 0.7

	// The checks look at samples of this size, and so cost about as much as one sweep of a small graph.
	sampledCommunities, sampledMembers, sampledArcs, sampledNodes = 64, 500, 20_000, 20_000
	// remergeGain is the modularity that is worth two more passes over the input. Noisy planted graphs gain 0.02.
	remergeGain = 0.002
	// mostRounds bounds the Leiden rounds. Twenty gained nothing more.
	mostRounds = 10
)

// LeidenBudget is the number of arcs that Leiden rounds may visit, so a graph of
// 100,000 edges gets none. Tests lower it.
var LeidenBudget = 200_000
