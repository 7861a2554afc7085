package similar

import (
	"math"

	"github.com/commtag/commtag/algo/prepare/similar/internal/points"
)

// Under auto, the links' weight rises from leastOdds to mostOdds times that of the edges, while the mean
// cosine of linked nodes rises from faint to full above chance. As much weight as the edges have did worse on average.
const (
	faint, full         = 0.05, 0.2
	leastOdds, mostOdds = 0.02, 0.5
)

// odds returns the weight of all links, as a multiple of that of the edges.
//
// Nearest neighbours form tight clusters whatever they stand for. So an attribute that has only a little to do
// with the edges, such as gender among friends, would at a fixed share replace the communities with its own.
// Its weight goes by its agreement with the edges.
func (l *linker) odds(set *points.Set, related bool) float64 {
	switch {
	case l.g.Size() == 0 || l.trust() == 1:
		return math.Inf(1)
	case l.opt.Weight != nil:
		return l.trust() / (1 - l.trust())
	case !related: // It is taken on trust.
		return mostOdds
	}
	e := l.sample(set, everywhere).evidence()
	agreement := e.sum / max(1, e.weight) / points.Unit / points.Unit
	return max(leastOdds, mostOdds*min((agreement-faint)/(full-faint), 1))
}

// weigh returns the weight of a link for each unit of its cosine, and the links' share of all weight.
func (l *linker) weigh(k *links, odds float64) (scale, share float64) {
	if math.IsInf(odds, 1) {
		return 1.0 / points.Unit / points.Unit, 1
	}
	edges := float64(l.g.Size())
	inEdges := float64(odds * edges)
	if l.opt.Weight == nil { // A few edges with most of the weight would tie their ends to nothing but each other.
		inEdges = float64(odds * max(edges, float64(k.nodes)))
	}
	return l.meanWeight * (inEdges / float64(k.cosines)), inEdges / (inEdges + edges)
}
