package modularity

import "github.com/commtag/commtag/algo/internal/engine"

// Policy is the policy of multilevel. Node v takes the label l with the
// highest score
//
//	A(v,l) - resolution * k(v) * K(l) / 2m
//
// where A is v's weight towards l, k its volume, and K the volume of l without
// v. Each move raises the modularity at that resolution, so the loop ends.
//
// With n nodes, label n+v is the one that v takes to be alone.
type Policy struct {
	*Network
	Labels      []int32
	LabelVolume []float64 // K, by label
	Cost        float64   // resolution / 2m
	Margin      float64   // the gain that a move needs, for each unit of volume
	// The moves so far have brought inside this much weight, and gained this much after the penalty.
	inside, gained float64
}

func NewPolicy(g *Network, labels []int32, resolution float64) *Policy {
	p := &Policy{Network: g, Labels: labels, LabelVolume: make([]float64, 2*g.Order()), Cost: resolution / g.Total, Margin: engine.Tolerance}
	for v, c := range labels {
		p.LabelVolume[c] += g.Volume[v]
	}
	return p
}

func (p *Policy) Choose(t *engine.Tally, v int32, seen []int32) (int32, float32) {
	own, k := p.Labels[v], p.Volume[v]
	cost := float64(p.Cost * k)
	var votes []engine.Vote
	var toOwn float64
	if p.Weights == nil {
		toOwn = float64(engine.Occurrences(seen, own))
	} else {
		votes = engine.Count(t, seen, p.RowWeights(v))
		toOwn = engine.WeightOf(votes, own)
	}
	bar := toOwn - float64(cost*(p.LabelVolume[own]-k)) + float64(p.Margin*k)
	if p.Weights == nil {
		if bar >= k-toOwn {
			return own, 0
		}
		votes = engine.Count[float32](t, seen, nil)
	}

	best := engine.Vote{Label: own, Weight: toOwn}
	if alone := int32(p.Order()) + v; bar < 0 && alone != own && float64(cost*p.LabelVolume[alone]) < -bar {
		best, bar = engine.Vote{Label: alone, Weight: 0}, -float64(cost*p.LabelVolume[alone])
	}
	// A score is at most the weight, so most labels lose without a look at their
	// volume. The others' volumes are fetched with no branch in between.
	rivals := 0
	for _, c := range votes {
		votes[rivals] = c
		rivals += int(engine.Bit(c.Weight >= bar) & engine.Bit(c.Label != own))
	}
	scores := t.Scores[:rivals]
	for i, c := range votes[:rivals] {
		scores[i] = c.Weight - float64(cost*p.LabelVolume[c.Label])
	}
	for i, score := range scores {
		if score > bar || score == bar && best.Label != own && rank(votes[i].Label) < rank(best.Label) {
			best, bar = votes[i], score
		}
	}
	return best.Label, float32(best.Weight - toOwn)
}

// rank breaks ties by a hash, since the smallest label would flood the graph.
func rank(label int32) uint32 { return uint32(label+1) * 0x9e3779b1 }

func (p *Policy) Accept(v, label int32, lead float32) bool {
	if !p.Gains(v, label, lead, p.Margin) {
		return false
	}
	own, k := p.Labels[v], p.Volume[v]
	p.gained += float64(lead) - float64(float64(p.Cost*k)*(p.LabelVolume[label]-p.LabelVolume[own]+k))
	p.LabelVolume[own] -= k
	p.LabelVolume[label] += k
	p.inside += float64(lead)
	return true
}

// Gains reports whether a move wins more than the margin, and than the rounding of its lead.
func (p *Policy) Gains(v, label int32, lead float32, margin float64) bool {
	k := p.Volume[v]
	return float64(lead) > float64(k*(float64(p.Cost*(p.LabelVolume[label]-p.LabelVolume[p.Labels[v]]+k))+margin+RoundingError))
}

// Mixing describes the labels, given that they began as singletons on the input.
func (p *Policy) Mixing() Mixing {
	m := Mixing{Inside: 2 * p.inside / p.Total}
	for _, k := range p.LabelVolume {
		m.expected += float64(k * k)
	}
	m.expected /= p.Total * p.Total
	return m
}

// untilLittleGain returns a rule that stops after a sweep which has gained less than some modularity.
func (p *Policy) untilLittleGain(least float64) func(sweeps, moves int) bool {
	if len(p.Neighbors) <= costlyArcs {
		least = least * float64(len(p.Neighbors)) / float64(costlyArcs)
	}
	before := 0.0
	return func(sweeps, _ int) bool {
		gain := 2 * (p.gained - before) / p.Total
		before = p.gained
		return gain <= least || sweeps == patience
	}
}
