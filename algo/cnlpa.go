package algo

var cnlpaAlgorithm = algorithm{
	name:    "cnlpa",
	summary: "labels start at the important core nodes, which also win ties (Chen et al.)",
	params: []param{{
		name: "steps", fallback: "1", min: 1, max: 3, integer: true,
		summary: "the length of the closed walks that make up a node's signal",
	}},
	run: cnlpa,
}

// cnlpa is the core node algorithm of Chen, Wang and Wang. It sweeps in node
// order, and a tie goes to the most important neighbour that holds a tied label.
func cnlpa(r *run) outcome {
	p := newPropagation(r)
	ni := importance(r, r.params["steps"].(int))
	spreadFromCores(r, ni, p.labels)

	var rank ranking
	p.tie = func(v int32, best []vote) int32 { return p.labels[rank.foremost(p.holders(v, best), ni)] }
	return p.propagate()
}

// importance returns the paper's equation 1,
//
//	NI(i) = s(i) + sum over neighbours j of d(j) * sim(i,j) * s(j)
//
// The paper defines neither s nor sim. Here s is the diagonal of (A+I)^steps,
// and sim the Jaccard index of two sets of neighbours. Both ignore weights.
func importance(r *run, steps int) []float64 {
	offsets, neighbors, _ := r.g.CSR()
	common, degree := r.commonNeighbors(), r.weightedDegrees(nil)
	signal := r.perNode(func(v int) float64 {
		switch steps {
		case 1:
			return 1
		case 2:
			return 1 + degree[v]
		}
		walks := 1 + 3*r.g.Degree(v)
		for _, c := range common[offsets[v]:offsets[v+1]] {
			walks += int(c) // in all, twice the triangles at v
		}
		return float64(walks)
	})
	return r.perNode(func(v int) float64 {
		ni := signal[v]
		for i := offsets[v]; i < offsets[v+1]; i++ {
			if c := float64(common[i]); c > 0 {
				w := neighbors[i]
				ni += float64(degree[w] * c / (degree[v] + degree[w] - c) * signal[w])
			}
		}
		return ni
	})
}

// spreadFromCores sets the first labels. Nodes of more than average importance
// are cores and keep their own. Then, in rounds, each unlabelled node takes the
// label of its most important neighbour among those labelled before the round.
// In a component without a core, every node keeps its own.
func spreadFromCores(r *run, ni []float64, labels []int32) {
	const unreached, reached, labeled = 0, 1, 2
	offsets, neighbors, _ := r.g.CSR()
	state := make([]uint8, len(ni))
	mean := sumOf(ni) / float64(len(ni))
	var round, next []int32
	for v, x := range ni {
		if x*(1-tolerance) > mean {
			round = append(round, int32(v))
		}
	}
	ranks := make([]ranking, r.pool.threads)
	for len(round) > 0 && !r.stopped() {
		for _, v := range round {
			state[v] = labeled
		}
		for i := 0; i < len(round) && !r.stopped(); i++ {
			for _, w := range r.g.Neighbors(int(round[i])) {
				if state[w] == unreached {
					state[w], next = reached, append(next, w)
				}
			}
		}
		round, next = next, round[:0]
		r.pool.ranges(len(round), func(thread, lo, hi int) {
			var sources []int32
			prefetchRows(offsets, neighbors, round[lo:hi])
			for _, v := range round[lo:hi] {
				sources = sources[:0]
				for _, w := range r.g.Neighbors(int(v)) {
					if state[w] == labeled {
						sources = append(sources, w)
					}
				}
				labels[v] = labels[ranks[thread].foremost(sources, ni)]
			}
		})
	}
}

// A ranking is one thread's scratch space for comparing nodes.
type ranking struct {
	nodes []vote
	_     [64]byte // keeps two threads' rankings off one cache line
}

// foremost returns the most important of some nodes, or the first of equals.
func (k *ranking) foremost(nodes []int32, ni []float64) int32 {
	k.nodes = k.nodes[:0]
	for _, w := range nodes {
		k.nodes = append(k.nodes, vote{w, ni[w]})
	}
	return keepBest(k.nodes)[0].label
}
