package modularity

import (
	"math/rand/v2"

	"github.com/commtag/commtag/algo/internal/engine"
	"github.com/commtag/commtag/algo/internal/partition"
)

// A Search is one sequence of multilevel's improvements, with its own random choices.
type Search struct {
	*engine.Run
	Random *rand.Rand
	Sweeps int  // over the input
	Capped bool // the run's cap on sweeps cut a loop short

	firstPass       []int32 // once it is made
	firstResolution float64
}

// NewSearch returns a search that works on the threads of p.
func NewSearch(r *engine.Run, p *engine.Pool, seed uint64) *Search {
	onPool := *r
	onPool.Pool = p
	return &Search{Run: &onPool, Random: engine.NewRandom(seed)}
}

// Louvain moves nodes, then whole communities, then nodes again.
func (s *Search) Louvain(g *Network, labels []int32, resolution float64) {
	s.MoveNodes(g, labels, resolution)
	n := partition.Compact(labels)
	if n == g.Order() || s.Stopped() {
		return
	}
	upper := engine.Identity(n)
	s.Louvain(g.Contract(s.Pool, labels, n), upper, resolution)
	if partition.Compact(upper) < n {
		copy(labels, partition.Compose(labels, upper))
		s.MoveNodes(g, labels, resolution)
	}
}

// MoveNodes propagates labels on one network until a sweep gains little. The
// stragglers are left to the next contraction, or to Converge.
func (s *Search) MoveNodes(g *Network, labels []int32, resolution float64) {
	p := NewPolicy(g, labels, resolution)
	s.Propagate(g, labels, p, p.untilLittleGain(sweepGain))
}

// Converge propagates labels on one network until no node gains by moving. On a lattice the borders
// creep for hundreds of sweeps, each for next to nothing, so in the end a move must gain a little more.
func (s *Search) Converge(g *Network, labels []int32, resolution float64) {
	p := NewPolicy(g, labels, resolution)
	s.Propagate(g, labels, p, func(sweeps, moves int) bool {
		if sweeps == patience {
			p.Margin = creepMargin
		}
		return moves == 0
	})
}

func UntilNoneMove(_, moves int) bool { return moves == 0 }

// Propagate sweeps until done says so, and reports whether any node moved.
func (s *Search) Propagate(g *Network, labels []int32, p engine.Policy, done func(sweeps, moves int) bool) (moved bool) {
	sweeper := engine.NewBlockSweeper(s.Pool, s.Random, g.Offsets, g.Neighbors, labels)
	for sweeps := 1; !s.Stopped(); sweeps++ {
		moves := sweeper.Sweep(p)
		moved = moved || moves > 0
		if g.Members == nil {
			s.Sweeps++
			s.Swept()
		}
		if done(sweeps, moves) {
			break
		}
		if sweeps == s.MaxSweeps {
			s.Capped = true
			break
		}
	}
	return moved
}
