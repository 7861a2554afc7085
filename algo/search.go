package algo

import "math/rand/v2"

// A search is one sequence of multilevel's improvements, with its own random choices.
type search struct {
	*run
	pool   *pool
	random *rand.Rand
	sweeps int  // over the input level
	capped bool // the run's cap on sweeps cut a loop short
}

func newSearch(r *run, p *pool, seed uint64) *search {
	return &search{run: r, pool: p, random: newRandom(seed)}
}

// improve moves nodes, then whole communities, then nodes again.
func (s *search) improve(l *level, labels []int32, resolution float64) {
	s.move(l, labels, resolution)
	n := compact(labels)
	if n == l.order() || s.stopped() {
		return
	}
	upper := identity(n)
	s.improve(l.contract(s.pool, labels, n), upper, resolution)
	if compact(upper) < n {
		copy(labels, compose(labels, upper))
		s.move(l, labels, resolution)
	}
}

// move propagates labels on one level until few nodes gain by moving. The
// stragglers are left to the next level, or to settle.
func (s *search) move(l *level, labels []int32, resolution float64) {
	s.propagate(l, labels, newPenalized(l, labels, resolution), roughly(l))
}

// roughly returns the stopping rule of move.
func roughly(l *level) func(sweeps, moves int) bool {
	const patience, few = 20, 500
	return func(sweeps, moves int) bool { return moves <= l.order()/few || sweeps == patience }
}

// settle propagates labels on one level until no node gains by moving.
func (s *search) settle(l *level, labels []int32, resolution float64) {
	s.propagate(l, labels, newPenalized(l, labels, resolution), fully)
}

func fully(_, moves int) bool { return moves == 0 }

// propagate sweeps until done says so, and reports whether any node moved.
func (s *search) propagate(l *level, labels []int32, p policy, done func(sweeps, moves int) bool) (moved bool) {
	sweeper := newBlockSweeper(s.pool, s.random, l.offsets, l.neighbors, labels)
	for sweeps := 1; !s.stopped(); sweeps++ {
		moves := sweeper.sweep(p)
		moved = moved || moves > 0
		if l.members == nil {
			s.sweeps++
			s.swept()
		}
		if done(sweeps, moves) {
			break
		}
		if sweeps == s.maxSweeps {
			s.capped = true
			break
		}
	}
	return moved
}
