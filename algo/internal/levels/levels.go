// Package levels finds finer and coarser partitions that nest with the communities.
package levels

import (
	"slices"

	"github.com/commtag/commtag/algo/internal/engine"
	"github.com/commtag/commtag/algo/internal/modularity"
	"github.com/commtag/commtag/algo/internal/partition"
)

// A level is a stage that may be chosen as one of the nested levels.
type level struct {
	modularity.Stage
	groups []int32 // the node of the stage's base that each node of the input is in
}

// A side is what lies on one side of the communities: finer, or coarser.
type side struct {
	*modularity.MergeSequence
	all    []level // its stages
	chosen []level
}

// Find returns nested partitions of the run's graph, finest first, and the index
// of the given communities among them.
func Find(r *engine.Run, communities []int32) (levels [][]int32, own int) {
	g := modularity.InputNetwork(r)
	if g.Total == 0 {
		return [][]int32{communities}, 0
	}
	return Around(modularity.NewSearch(r, r.Pool, r.Seed), g, communities)
}

// Around is Find for the search's input.
func Around(s *modularity.Search, input *modularity.Network, communities []int32) (levels [][]int32, own int) {
	communities = slices.Clone(communities)
	partition.Compact(communities)
	finer, coarser := mergeAround(s, input, communities)
	if s.Stopped() {
		return nil, 0
	}
	middle := coarser.all[0]
	finer.chosen, coarser.chosen = chooseLevels(finer.all, middle, coarser.all[1:], modularity.Entropy(input.Volume, input.Total))
	// Nested partitions are equal if they have as many communities.
	all := slices.CompactFunc(slices.Concat(finer.chosen, []level{middle}, coarser.chosen), func(a, b level) bool { return a.Communities == b.Communities })
	own = slices.IndexFunc(all, func(l level) bool { return l.Communities == middle.Communities })
	for _, l := range all {
		levels = append(levels, partition.Compose(l.groups, l.Labels))
	}
	return levels, own
}

// mergeAround returns two sequences of merges. The finer leads from the fine
// partition up to the communities, without crossing them. The coarser begins with
// the communities and ends with the connected components.
func mergeAround(s *modularity.Search, input *modularity.Network, communities []int32) (finer, coarser side) {
	fine := s.FinePartition(input)
	pieces, _ := partition.Intersect(communities, fine.Labels)
	input.SplitDisconnected(s.Pool, pieces)
	base := input.Contract(s.Pool, pieces, partition.Compact(pieces))
	if s.Stopped() {
		return side{}, side{}
	}
	stagesOf := func(base *modularity.Network, groups []int32, high float64) (d side) {
		d.MergeSequence = s.NewMergeSequence(base, high, true)
		for t, ok := d.Stage(0); ok; t, ok = d.Stage(len(d.all)) {
			d.all = append(d.all, level{t, groups})
		}
		return d
	}
	parents := partition.Lift(pieces, base.Order(), communities)
	top := base.Contract(s.Pool, parents, partition.Compact(parents))
	if s.Stopped() {
		return side{}, side{}
	}
	return stagesOf(base.Within(parents), pieces, fine.Resolution), stagesOf(top, communities, max(top.MergesBelow(s.Pool), 1)*modularity.ResolutionStep)
}
