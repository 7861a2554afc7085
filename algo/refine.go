package algo

// refine cuts each community into small connected groups, which can then move
// as one (Traag, Waltman and van Eck 2019). In random order, each node that is
// still alone joins the best group of its own community, if that is a gain.
// It returns the groups' labels and their number.
func (s *search) refine(l *level, labels []int32, resolution float64) ([]int32, int) {
	communities := groupBy(labels, compact(labels))
	tasks := communities.tasks()
	parts, held := identity(l.order()), append([]float64(nil), l.volume...)
	joined := make([]bool, l.order())
	scratch := make([]struct {
		tally
		parts   []int32
		weights []float32
	}, s.pool.threads)
	seed := s.random.Uint64()
	s.pool.each(len(tasks)-1, func(thread, task int) {
		t, random := &scratch[thread], newRandom(seed+uint64(task))
		nodes := communities.span(tasks[task], tasks[task+1])
		shuffle(random, nodes)
		for k, v := range nodes {
			if k%prefetchBatch == 0 {
				prefetchRows(l.offsets, l.neighbors, nodes[k:min(k+prefetchBatch, len(nodes))])
			}
			if joined[v] {
				continue
			}
			t.parts, t.weights = t.parts[:0], t.weights[:0]
			row, weights := l.row(v), l.rowWeights(v)
			for i, c := range t.gather(labels, row) {
				if c == labels[v] {
					if t.parts = append(t.parts, parts[row[i]]); weights != nil {
						t.weights = append(t.weights, weights[i])
					}
				}
			}
			best, cost := vote{label: v}, resolution/l.total*l.volume[v]
			for _, c := range count(&t.tally, t.parts, t.weights) {
				if c.weight -= float64(cost * held[c.label]); c.weight > best.weight {
					best = c
				}
			}
			if best.label != v {
				parts[v], joined[best.label] = best.label, true
				held[best.label] += l.volume[v]
			}
		}
	})
	return parts, compact(parts)
}

// polish regroups for some rounds, or until a round gains next to nothing, and judges the result.
func (s *search) polish(l *level, labels []int32, resolution float64, rounds int) (f fit) {
	const nothing = 1e-5
	for round := 0; round < rounds && !s.stopped(); round++ {
		before := f
		s.regroup(l, labels, resolution)
		if f = l.fitOf(s.pool, labels); round > 0 && f.modularity(resolution) < before.modularity(resolution)+nothing {
			break
		}
	}
	return f
}

// regroup is one round of the Leiden method: it moves nodes, cuts the
// communities into groups, and does the same with those groups as nodes.
func (s *search) regroup(l *level, labels []int32, resolution float64) {
	s.move(l, labels, resolution)
	parts, n := s.refine(l, labels, resolution)
	if n == l.order() || s.stopped() {
		return
	}
	upper := lift(parts, n, labels)
	s.regroup(l.contract(s.pool, parts, n), upper, resolution)
	copy(labels, compose(parts, upper))
}
