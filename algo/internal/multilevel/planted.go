package multilevel

import (
	"cmp"
	"math"
	"slices"

	"github.com/commtag/commtag/algo/internal/modularity"
	"github.com/commtag/commtag/algo/internal/partition"
)

// A candidate is the partition that one resolution gives.
type candidate struct {
	resolution float64
	labels     []int32
	modularity.Fit
}

// A profile is a resolution profile: candidates in the order of falling resolution.
type profile struct {
	candidates []candidate
	// The scan's candidates label the nodes of base, to which groups maps the input's.
	base   *modularity.Network
	groups []int32
	// finest is the highest resolution that agrees with the estimate from its own partition.
	finest float64
	// components is the partition that claims no structure at all.
	components modularity.Fit
}

const (
	minResolution = 0.25 // two equal communities stay apart here if under 1/8 of the edges join them
	// giant is the share of the volume above which a community is the whole graph less its fringe.
	giant = 0.85
	// decisive is the evidence of a Bayes factor of 100.
	decisive = 4.6
)

// A plantedFit is the partition of the input that fits the planted partition model best.
type plantedFit struct {
	candidate
	profile *profile // that it was chosen from
}

// null returns the evidence of the connected components.
func (f plantedFit) null() float64 { return f.profile.components.Evidence }

// evident reports whether the fit describes the graph better than they do.
func (f plantedFit) evident() bool {
	_, ok := f.profile.best()
	return ok
}

// fitPlanted returns a rough fit, whose communities are unions of those of the first pass.
func fitPlanted(s *modularity.Search, g *modularity.Network) plantedFit {
	fine := s.FinePartition(g)
	labels := slices.Clone(fine.Labels)
	p := scan(s, g, labels, fine.Resolution)
	if _, ok := p.best(); !ok {
		p = scanAfresh(s, g, p)
	}
	if s.Stopped() {
		return plantedFit{candidate{resolution: 1, labels: labels}, p}
	}
	best := p.choose()
	if best.resolution < p.candidates[0].resolution { // it came by way of other candidates
		best = p.better(best, func(labels []int32) modularity.Fit {
			s.MoveNodes(p.base, labels, best.resolution)
			return p.base.FitOf(s.Pool, labels)
		})
	}
	best.labels = partition.Compose(p.groups, best.labels)
	return plantedFit{best, p}
}

// polish improves a rough fit as far as the budget allows.
func polish(s *modularity.Search, g *modularity.Network, rough plantedFit) plantedFit {
	best, p := rough.candidate, rough.profile
	if resolutions := p.restartResolutions(g, best.resolution); len(resolutions) > 0 {
		best.Fit = g.FitOf(s.Pool, best.labels)
		restart(s, g, p, resolutions, best)
		best = p.choose()
	}
	best = p.better(best, func(labels []int32) modularity.Fit {
		return s.Leiden(g, labels, best.resolution, modularity.FinalRounds(g))
	})
	s.Converge(g, best.labels, best.resolution)
	return plantedFit{best, p}
}

// better returns c as improve changes it, unless that loses evidence which counts.
func (p *profile) better(c candidate, improve func(labels []int32) modularity.Fit) candidate {
	improved := candidate{resolution: c.resolution, labels: slices.Clone(c.labels)}
	improved.Fit = improve(improved.labels)
	if _, counts := p.best(); counts && improved.Evidence < c.Evidence {
		return c
	}
	return improved
}

// choose returns the candidate with the most evidence.
//
// In a very noisy graph, no partition pays for its own description, and the
// evidence would call for one community. That is of no use to anyone, so then
// it takes the candidate midway between plain modularity, which merges too much,
// and the finest resolution, which fits the noise.
func (p *profile) choose() candidate {
	if best, ok := p.best(); ok {
		return p.candidates[best]
	}
	middle := math.Sqrt(p.finest)
	if p.finest == 1 {
		middle /= modularity.ResolutionStep // nothing is denser than chance, so merge what gains nothing either way
	}
	return slices.MinFunc(p.candidates, func(a, b candidate) int {
		return compareNearness(middle, a.resolution, b.resolution)
	})
}

// compareNearness orders two resolutions by the factor that parts them from a target.
func compareNearness(target, a, b float64) int {
	return cmp.Compare(ratioOf(a, target), ratioOf(b, target))
}

// ratioOf returns the factor that parts two resolutions.
func ratioOf(a, b float64) float64 { return max(a/b, b/a) }

// best returns the candidate with the most evidence among those that claim a
// structure, the middle one if several tie, unless claiming none is better.
func (p *profile) best() (index int, ok bool) {
	null := p.components.Evidence
	var top []int
	for i, c := range p.candidates {
		switch {
		case c.Largest > giant || c.Communities == p.components.Communities:
			null = max(null, c.Evidence)
		case top == nil || c.Evidence > p.candidates[top[0]].Evidence:
			top = []int{i}
		case c.Evidence == p.candidates[top[0]].Evidence:
			top = append(top, i)
		}
	}
	if top == nil {
		return 0, false
	}
	index = top[len(top)/2]
	c := p.candidates[index]
	// A small graph holds little evidence either way; its structure gets the benefit of the doubt.
	return index, c.Evidence > null || c.Evidence > null-decisive && c.Modularity(1) > p.components.Modularity(1)+modularity.RoundingError
}
