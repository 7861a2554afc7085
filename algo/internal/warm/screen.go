package warm

import (
	"slices"
	"sync/atomic"

	"github.com/commtag/commtag/algo/internal/engine"
	"github.com/commtag/commtag/algo/internal/partition"
)

// mayMerge is false only if a sample of each community's nodes shows that none is near to a merge.
// That spares a large graph its contraction, which is a third of a warm run. atHome is by label, or nil if all are.
func (l *layer) mayMerge(labels []int32, atHome []float64, r rule) bool {
	if !l.isLarge() || slices.Equal(labels, l.topLabels) {
		return true
	}
	volumes := l.g.Volumes(labels)
	members := partition.MembersOf(labels, len(volumes))
	if atHome == nil {
		atHome = volumes
	}
	var found atomic.Bool
	tasks := members.Tasks()
	l.Pool.Each(len(tasks)-1, func(thread, task int) {
		t := &l.Pool.Tallies[thread]
		var sample []int32
		var weights []float32
		for c := tasks[task]; c < tasks[task+1] && !found.Load(); c++ {
			nodes, volume := members.Of(c), 0.0
			sample, weights = sample[:0], weights[:0]
			for i := 0; i < len(nodes); i += 1 + len(nodes)/screenedNodes {
				sample, weights = append(sample, nodes[i]), append(weights, l.g.RowWeights(nodes[i])...)
				volume += l.g.Volume[nodes[i]]
			}
			for _, to := range engine.Count(t, t.GatherRows(labels, l.g.Offsets, l.g.Neighbors, sample), weights) {
				gain := to.Weight/volume - r.resolution*volumes[to.Label]/l.g.Total
				if to.Label != c && gain > r.inertia/2*atHome[c]/volumes[c] {
					found.Store(true)
				}
			}
		}
	})
	return found.Load()
}
