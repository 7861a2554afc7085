package multilevel

import (
	"math"
	"slices"

	"github.com/commtag/commtag/algo/internal/engine"
	"github.com/commtag/commtag/algo/internal/modularity"
	"github.com/commtag/commtag/algo/internal/partition"
	"github.com/commtag/commtag/algo/internal/steer"
)

// A group of nodes moves if it gains groupMargin of its volume, or if it gains at
// all and adds groupEvidence nats for each of its nodes. The second test is needed
// because splitting a small community adds little modularity, however plain the split is.
//
// To join a community it also needs a lead of groupLead edges of mean weight.
// A finished result may keep a few nodes apart that hang on by one or two.
const (
	groupMargin   = 0.1
	groupEvidence = 2.5
	groupLead     = 8
)

// moveGroups moves the pieces that the guide cuts the communities into, which
// splits them, and then whole communities, which merges them. The bars are scaled
// by strictness. If none moved, it returns the contraction by the communities.
func (u *updater) moveGroups(labels []int32, guide *guide, strictness float64) (top *modularity.Network, moved bool) {
	groups, n := partition.Intersect(labels, guide.labels)
	g, upper := u.input.Contract(u.Pool, groups, n), partition.Lift(groups, n, labels)
	for range 2 {
		if u.Stopped() {
			return nil, false
		}
		partition.Compact(upper)
		p := plainPolicy{
			thresholdPolicy: newThresholdPolicy(g, upper, guide.candidate, groupMargin*strictness, groupEvidence*strictness),
			doubt:           modularity.Round32(math.Pow(guide.doubt, strictness)), lead: groupLead * strictness,
		}
		if u.MaxSize > 0 && strictness == 1 {
			p.lead = math.Inf(1) // the parts of a community that was too large would swap pieces at every edit
		}
		u.Random = u.NewRandom() // so that the outcome depends on the labels alone
		if u.Propagate(g, upper, steer.Constrained(u.Search, p, g, upper, groups), modularity.UntilNoneMove) {
			before := slices.Clone(labels)
			copy(labels, partition.Compose(groups, upper))
			// A piece need not be connected, and its parts may then end where they began.
			if steer.SplitKeepingFixed(u.Search, u.input, labels); !slices.Equal(labels, before) {
				return nil, true
			}
			upper = partition.Lift(groups, g.Order(), labels)
		}
		if n = partition.Compact(upper); n < g.Order() {
			g, groups, upper = g.Contract(u.Pool, upper, n), partition.Compose(groups, upper), engine.Identity(n)
		}
	}
	return g, false
}

// plainPolicy makes only those moves of a thresholdPolicy that gain at every
// resolution within a factor of its own, and that join nothing by a small lead.
type plainPolicy struct {
	*thresholdPolicy
	doubt, lead float64
}

func (p plainPolicy) Accept(v, label int32, lead float32) bool {
	if p.communities[label].Size > 0 && float64(lead) < p.lead {
		return false
	}
	k := p.Volume[v]
	penalty := float64(p.Cost*k) * (p.LabelVolume[label] - p.LabelVolume[p.Labels[v]] + k)
	return float64(lead) > max(penalty*p.doubt, penalty/p.doubt) && p.thresholdPolicy.Accept(v, label, lead)
}
