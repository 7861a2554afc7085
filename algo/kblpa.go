package algo

var kblpaAlgorithm = algorithm{
	name:    "kblpa",
	summary: "classic label propagation in order of core number (the baseline of Xing et al.)",
	run:     kblpa,
}

// kblpa sweeps in descending core number and breaks ties at random. A node
// draws again only after a neighbour has changed, so the run ends, as classic
// label propagation does, with every node holding one of its best labels.
func kblpa(r *run) outcome {
	p, random := newPropagation(r), r.random()
	p.order = r.descending(r.coreNumbers())
	p.tie = func(_ int32, best []vote) int32 { return best[random.IntN(len(best))].label }
	return p.propagate()
}
