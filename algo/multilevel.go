package algo

import (
	"math"
	"math/rand/v2"
)

var multilevelAlgorithm = algorithm{
	name:    "multilevel",
	summary: "propagation that holds large communities back, then merges and refines them",
	params: []param{{
		name: "resolution", fallback: auto, max: unbounded, aboveMin: true, words: []string{auto},
		summary: "higher values give smaller communities; 1 is plain modularity",
	}},
	run: multilevel,
}

func multilevel(r *run) outcome {
	l := inputLevel(r)
	resolution, fixed := r.params["resolution"].(float64)
	if !fixed {
		resolution = 1
	}
	s := &search{run: r, pool: r.pool, random: r.random()}
	labels := identity(l.order())
	for range 10 {
		if l.total == 0 {
			break
		}
		s.improve(l, labels, resolution)
		top := l.contract(s.pool, labels, l.splitDisconnected(s.pool, labels))
		if fixed || r.stopped() {
			break
		}
		next := top.fit().resolution(resolution)
		if math.Abs(next/resolution-1) < 0.05 {
			break
		}
		resolution, labels = next, identity(l.order())
		s.improve(l, labels, resolution)
	}
	l.splitDisconnected(s.pool, labels)
	r.params["resolution"] = resolution
	return outcome{labels: labels, sweeps: s.sweeps, converged: !s.capped}
}

// A search is one sequence of improvements, with its own random choices.
type search struct {
	*run
	pool   *pool
	random *rand.Rand
	sweeps int
	capped bool // a loop was cut short
}

// move propagates labels on one level until no node gains by moving.
func (s *search) move(l *level, labels []int32, resolution float64) {
	p := newPenalized(l, labels, resolution)
	p.salt = s.random.Uint32()
	sweeper := newBlockSweeper(s.pool, s.random, l.offsets, l.neighbors, labels)
	for sweep := 1; !s.stopped(); sweep++ {
		moves := sweeper.sweep(p)
		if l.members == nil {
			s.sweeps++
			s.swept()
		}
		if moves == 0 {
			return
		}
		if sweep == s.maxSweeps {
			s.capped = true
			return
		}
	}
}

// improve moves nodes, then whole communities, then nodes again.
func (s *search) improve(l *level, labels []int32, resolution float64) {
	s.move(l, labels, resolution)
	n := compact(labels)
	if n == l.order() || s.stopped() {
		return
	}
	upper, up := identity(n), l.contract(s.pool, labels, n)
	s.improve(up, upper, resolution)
	if compact(upper) < n {
		copy(labels, compose(labels, upper))
		s.move(l, labels, resolution)
	}
}
