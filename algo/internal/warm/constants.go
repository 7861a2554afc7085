package warm

// The measurements are from the suites "lasting" and "stability" of tools/bench, and from
// the results that the two releases gave on 38 real graphs.
const (
	// slack is what a move must gain beyond the inertia to count as the sign of an edit. It leaves
	// a range of resolutions at which a result holds, where there might be a single point.
	slack = 0.01
	// mergeSign is the same for a merge, inertia included. Fresh results leave merges that gain less.
	mergeSign = 0.125
	// noise is what a move must gain to say anything about the scale.
	noise = 0.05

	// fineScale is the resolution at which a third of the volume must begin to merge for the
	// communities to be finer than modularity's. Judged at their own scale, they never merge as
	// a graph grows: one ended with ten times a fresh run's communities.
	fineScale = 1.25
	// unitsCut is the most volume that units lose at Newman's resolution. Planted communities
	// lose next to none, and real ones a third or more.
	unitsCut = 0.1
	// A piece splits off if its edges to the rest are below this share of what chance would give,
	// in units and in other communities. Fresh results of real graphs hold pieces down to a tenth.
	unitsTie, otherTie = 1.0 / 3, 0.1
	// sampledArcs bounds what one run reads to estimate the scale and to find splits.
	sampledArcs = 500_000
	// screenedNodes of a community show whether it has half of the tie to another that a merge needs.
	screenedNodes = 64

	// Up to alwaysChecked arcs, every run compares with a fresh one. Without any such
	// check, six of eight real graphs ended 0.02 to 0.03 behind in modularity.
	alwaysChecked = 4_000_000
	// checkEvery is the share of the volume that is new or moves, on average, between the checks of a
	// larger graph, and between changes of scale on any. A fresh run's scale may turn on a few edges.
	checkEvery = 0.05
	// leastOdds are those of a check on a larger graph after any edit.
	leastOdds = 0.1
	// smallEdit is the share below which the levels get only the moves that the edit forces.
	// Their resolutions are rough, and the rule would move up to a third of the nodes.
	smallEdit = 0.02
	// doubt is the factor by which those resolutions may be too low.
	doubt = 3
	// behind is how far in modularity a result may be behind a fresh one, as a multiple of the inertia.
	// Planted communities are no matter of chance, and to join a tenth of them in pairs costs less than that.
	// With no sign of an edit it takes more, or some steered results of the releases would move.
	behind, behindPlanted, behindUnedited = 1.0 / 6, 1.0 / 32, 1.0 / 2
	// catchUpSteps end at a sixteenth of the inertia.
	catchUpSteps = 10
	// A result may have finerThanGuide times the communities of a fresh one, counted by their volumes, and moreThanGuide
	// times as many in all. To follow it more closely moved a quarter of the nodes at a stroke.
	finerThanGuide, moreThanGuide = 3, 2.5
	// levelBehind is how far in modularity a level may be behind a fresh one of its scale.
	// A coarse one, which cuts few edges, may cut at most half as many again.
	levelBehind = 0.05
	// otherScale is the difference in entropy, in nats, between partitions at different scales.
	// Twice as many equal communities have 0.7 more.
	otherScale = 0.5

	// steeredInertia is that of a single node under steering. Joining small communities leaves
	// nodes that would gain up to half of their volume.
	steeredInertia = 0.5
	// leastClimb is the modularity that such moves must gain together, as a multiple of the inertia.
	// Steered results of the releases leave a node or two that gain less.
	leastClimb = 0.002
)
