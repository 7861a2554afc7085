package multilevel

import (
	"math"

	"github.com/commtag/commtag/algo/internal/modularity"
)

// thresholdPolicy moves groups of nodes as modularityPolicy does, but only
// where the gain or the added evidence is high enough.
type thresholdPolicy struct {
	*modularity.Policy
	communities []modularity.Community // by label
	between     float64                // the density between communities, relative to chance
	gain        float64                // for each unit of the group's volume
	evidence    float64                // for each of its nodes
}

// newThresholdPolicy takes the resolution and the mixing from a candidate.
func newThresholdPolicy(g *modularity.Network, labels []int32, like candidate, gain, evidence float64) *thresholdPolicy {
	p := &thresholdPolicy{
		Policy: modularity.NewPolicy(g, labels, like.resolution), communities: make([]modularity.Community, 2*g.Order()),
		between: 1 / g.Total, gain: gain, evidence: evidence,
	}
	if like.Between() > p.between {
		p.between = like.Between()
	}
	for v, c := range labels {
		// Each edge between two groups is counted from both.
		p.communities[c] = with(p.communities[c], p.group(int32(v)), p.towards(int32(v), c)/2, 1)
	}
	return p
}

func (p *thresholdPolicy) Accept(v, label int32, lead float32) bool {
	own, group := p.Labels[v], p.group(v)
	from, to := p.communities[own], p.communities[label]
	left, joined := with(from, group, p.towards(v, own), -1), with(to, group, p.towards(v, label), 1)
	evidence := modularity.Round32(p.evidenceOf(left) + p.evidenceOf(joined) - p.evidenceOf(from) - p.evidenceOf(to))
	evident := evidence > p.evidence*float64(group.Size)
	if !evident && !p.Gains(v, label, lead, p.gain) || !p.Policy.Accept(v, label, lead) {
		return false
	}
	p.communities[own], p.communities[label] = left, joined
	return true
}

// evidenceOf is a community's part in the evidence, with the density between communities held fixed.
func (p *thresholdPolicy) evidenceOf(c modularity.Community) float64 {
	return c.Evidence(p.Total) - float64(c.Weight*(1+math.Log(p.between))) + float64(p.between*c.Expected(p.Total))
}

func (p *thresholdPolicy) group(v int32) modularity.Community {
	return modularity.Community{Size: int(p.Size(v)), Volume: p.Volume[v], Weight: p.Inner(v) / 2}
}

// towards returns the weight from v to a label.
func (p *thresholdPolicy) towards(v, label int32) (sum float64) {
	weights := p.RowWeights(v)
	for i, w := range p.Row(v) {
		if p.Labels[w] == label {
			sum += float64(weights[i])
		}
	}
	return sum
}

// with returns c with a group added, or taken away if sign is -1. Link is the weight between the two.
func with(c modularity.Community, group modularity.Community, link float64, sign int) modularity.Community {
	s := float64(sign)
	return modularity.Community{Size: c.Size + sign*group.Size, Volume: c.Volume + s*group.Volume, Weight: c.Weight + s*(group.Weight+link)}
}
