package modularity

import (
	"cmp"
	"math"
	"slices"

	"github.com/commtag/commtag/algo/internal/engine"
	"github.com/commtag/commtag/algo/internal/partition"
)

// A FinePartition is the outcome of firstPass: the finest worth considering.
type FinePartition struct {
	Labels     []int32
	Resolution float64
}

// FinePartition makes the first pass, unless the search has. It depends on the
// input and the seed alone. The caller must not change the labels.
func (s *Search) FinePartition(input *Network) FinePartition {
	if s.Fine.Labels == nil {
		labels := engine.Identity(input.Order())
		s.Random = s.NewRandom()
		s.Fine = FinePartition{labels, s.firstPass(input, labels)}
		partition.Compact(labels)
	}
	return s.Fine
}

// A Stage is one partition in a MergeSequence, and the range of resolutions at which it holds.
type Stage struct {
	Labels      []int32 // of the nodes of the sequence's base
	Communities int
	Entropy     float64
	Mixing      Mixing
	High, Low   float64
}

// AsStage describes the partition that has one community for each node of g.
func (g *Network) AsStage(labels []int32) Stage {
	return Stage{Labels: labels, Communities: g.Order(), Entropy: Entropy(g.Volume, g.Total), Mixing: g.Mixing()}
}

// A MergeSequence merges the nodes of a base network at falling resolutions,
// which gives nested partitions. The first stage is the base itself. Each of
// the others is made when it is first asked for.
type MergeSequence struct {
	search *Search
	stages []Stage
	top    *Network // the contraction by the last stage
	// rough skips the stages that differ little, where they cost much.
	rough bool
}

func (s *Search) NewMergeSequence(base *Network, high float64, rough bool) *MergeSequence {
	m := &MergeSequence{search: NewSearch(s.Run, s.Pool, s.Seed), rough: rough}
	m.add(engine.Identity(base.Order()), base, high)
	return m
}

func (m *MergeSequence) add(labels []int32, g *Network, high float64) {
	// Random edges between communities hardly shrink by contraction, and the smallest
	// communities join others one by one, over a wide range of resolutions.
	const costlyArcs, noticeable = 1_000_000, 0.1
	low := 0.0
	if m.rough && len(g.Neighbors) > costlyArcs {
		low = g.shareMergesBelow(m.search.Pool, noticeable)
	}
	if low == 0 {
		low = g.MergesBelow(m.search.Pool)
	}
	t := g.AsStage(labels)
	t.High, t.Low = high, min(high, low)
	m.stages, m.top = append(m.stages, t), g
}

// shareMergesBelow returns the resolution below which nodes with the given share of
// the volume gain by joining one that is no smaller, or 0 if there is none.
func (g *Network) shareMergesBelow(p *engine.Pool, share float64) float64 {
	below := make([]float64, g.Order())
	p.Ranges(g.Order(), func(_, lo, hi int) {
		for v := int32(lo); v < int32(hi); v++ {
			weights, k := g.RowWeights(v), g.Volume[v]
			for i, w := range g.Row(v) {
				if pull := float64(weights[i]) * g.Total / k; pull > below[v]*g.Volume[w] && g.Volume[w] >= k {
					below[v] = pull / g.Volume[w]
				}
			}
		}
	})
	nodes, rest := engine.Identity(g.Order()), share*g.Total
	slices.SortFunc(nodes, func(v, w int32) int { return cmp.Or(cmp.Compare(below[w], below[v]), cmp.Compare(v, w)) })
	for _, v := range nodes {
		if rest -= g.Volume[v]; rest <= 0 {
			return Round32(below[v])
		}
	}
	return 0
}

// Stage returns the i-th stage, unless the sequence has ended before it.
func (m *MergeSequence) Stage(i int) (Stage, bool) {
	for s := m.search; len(m.stages) <= i; {
		last := m.stages[len(m.stages)-1]
		g, merged := m.top, engine.Identity(m.top.Order())
		resolution := min(last.High/ResolutionStep, last.Low/math.Sqrt(ResolutionStep))
		if last.Low == 0 || s.Stopped() {
			return Stage{}, false
		}
		s.MoveNodes(g, merged, resolution)
		n := partition.Compact(merged)
		if n == g.Order() || s.Stopped() {
			return Stage{}, false // the edges that are left are too light to count
		}
		m.add(partition.Compose(last.Labels, merged), g.Contract(s.Pool, merged, n), resolution)
	}
	return m.stages[i], true
}

// Entropy returns that of the shares which the volumes have in the total, in nats.
// Its exponential is the number of communities, if those are of equal volume.
func Entropy(volumes []float64, total float64) (sum float64) {
	for _, k := range volumes {
		sum -= logLikelihood(k/total, 1)
	}
	return Round32(sum)
}

// Mixing describes the partition that has one community for each node of g.
func (g *Network) Mixing() (m Mixing) {
	for v, k := range g.Volume {
		m.Inside += max(0, k-g.Outward(int32(v))) / g.Total
		m.expected += float64(k / g.Total * (k / g.Total))
	}
	return m
}

// MergesBelow returns the resolution below which some two nodes gain by merging.
func (g *Network) MergesBelow(p *engine.Pool) float64 {
	highest := make([]float64, p.Threads)
	p.Ranges(g.Order(), func(thread, lo, hi int) {
		most := 0.0 // afresh for each range, so that rounding cannot depend on which thread has it
		for v := int32(lo); v < int32(hi); v++ {
			weights, scale := g.RowWeights(v), g.Total/g.Volume[v]
			for i, w := range g.Row(v) {
				if pull := float64(weights[i]) * scale; pull > most*g.Volume[w] {
					most = max(most, pull/g.Volume[w])
				}
			}
		}
		highest[thread] = max(highest[thread], most)
	})
	return Round32(slices.Max(highest))
}

// firstPass propagates labels from singletons. After each sweep it takes the
// resolution estimated from the communities so far, and it returns the last.
func (s *Search) firstPass(g *Network, labels []int32) (resolution float64) {
	p, done := NewPolicy(g, labels, 1), UntilFewMove(g)
	for v := range g.Members {
		p.gained += g.Inner(int32(v)) / 2
	}
	s.Propagate(g, labels, p, func(sweeps, moves int) bool {
		resolution = p.Mixing().Resolution()
		p.Cost = resolution / g.Total
		return done(sweeps, moves)
	})
	return resolution
}

// ResolutionStep is the factor between one resolution that is tried and the next.
const ResolutionStep = math.Sqrt2
