package multilevel

import (
	"github.com/commtag/commtag/algo/internal/engine"
	"github.com/commtag/commtag/algo/internal/modularity"
	"github.com/commtag/commtag/algo/internal/partition"
)

// chooseScale returns a partition of the input at the scale that the graph
// itself marks out, and the resolution that belongs to it.
//
// The rule is modularity at resolution 1. The planted partition model overrules it
// only where that model passes its checks: it finds the true scale of a graph of its
// own kind, however fine or coarse, but explains any other structure by ever more
// communities. Where communities blend into their neighbours, some of modularity's
// cuts are arbitrary too, and those that do not persist are closed.
//
// No node of the result gains by moving. evident says that some partition describes
// the graph better than none.
func chooseScale(s *modularity.Search, g *modularity.Network) (labels []int32, resolution float64, evident bool) {
	planted := fitPlanted(s, g)
	s.Converge(g, planted.labels, planted.resolution)
	if s.Stopped() {
		return planted.labels, 1, true
	}
	sample := sampleCommunities(g, planted.labels)
	locality := sample.locality(s.Pool)
	areUnits := func(bound float64) bool {
		return g.Members == nil && planted.resolution >= 1 && cutAt(s, sample, 2*planted.resolution) <= bound
	}
	// Polishing is most of a small graph's time, and most real graphs fail the checks by far.
	if modularity.FinalRounds(g) > 0 && (locality <= hopeless*maxLocality || areUnits(hopeless*maxCut)) {
		if planted = polish(s, g, planted); s.Stopped() {
			return planted.labels, 1, true
		}
		sample = sampleCommunities(g, planted.labels)
		locality = sample.locality(s.Pool)
	}
	flat, evident := locality <= maxLocality, planted.evident()
	// Without evidence, communities are either faint or in a graph too sparse to pay for any.
	const faint = 0.5 // of the weight is inside them
	if planted.resolution >= 1 && (evident || planted.Inside < faint) && (flat || areUnits(maxCut)) {
		return planted.labels, planted.resolution, evident
	}

	labels, resolution = plainModularity(s, g, planted.profile), 1
	if !flat {
		g.SplitDisconnected(s.Pool, labels)
		resolution = mergePersistent(s, g, labels)
	} else if planted.resolution < 1 {
		f := g.FitOf(s.Pool, labels)
		// A low resolution need not mean a coarser partition, as when small communities lie beside very large ones.
		if evident && planted.Communities >= f.Communities || planted.isCutUpBy(f) {
			return planted.labels, planted.resolution, evident
		}
	}
	s.Converge(g, labels, resolution)
	return labels, resolution, evident
}

// plainModularity returns a partition at resolution 1. A graph that is too large for
// Leiden rounds is spared a second first pass too, and goes on from the profile's.
func plainModularity(s *modularity.Search, g *modularity.Network, p *profile) []int32 {
	if rounds := modularity.FinalRounds(g); rounds > 0 {
		labels := engine.Identity(g.Order())
		s.Louvain(g, labels, 1)
		s.Leiden(g, labels, 1, rounds)
		return labels
	}
	upper := engine.Identity(p.base.Order())
	s.Louvain(p.base, upper, 1)
	labels := partition.Compose(p.groups, upper)
	s.MoveNodes(g, labels, 1)
	return labels
}

// isCutUpBy reports whether a finer partition only fits the noise inside the planted
// communities, as modularity does where those are large and sparse. It then cuts
// many of their edges, and loses most of the evidence.
func (p plantedFit) isCutUpBy(finer modularity.Fit) bool {
	const many = 0.2
	return finer.Inside < (1-many)*p.Inside && (!p.evident() || finer.Evidence-p.null() < (p.Evidence-p.null())/2)
}
