package levels

import (
	"cmp"
	"math"
	"slices"

	"github.com/commtag/commtag/algo/internal/engine"
	"github.com/commtag/commtag/algo/internal/modularity"
	"github.com/commtag/commtag/algo/internal/partition"
	"github.com/commtag/commtag/algo/internal/warm"
)

// Earlier levels get only the changes that an edit forces on them. Those on one side
// of the communities are replaced by fresh ones when one of them falls levelShortfall
// in modularity behind a fresh partition of its scale, or when the graph has come to
// have newLevels more on that side.
const (
	levelShortfall = 0.05
	newLevels      = 2
)

// earlierLevels returns the run's earlier levels that are finer and coarser than its start.
func earlierLevels(s *modularity.Search) (finer, coarser [][]int64) {
	own, most := 0, -1
	for i, level := range s.StartLevels {
		same := 0
		for v, id := range level {
			same += int(engine.Bit(id == s.Start[v] && warm.HasCommunity(id)))
		}
		if same > most {
			own, most = i, same
		}
	}
	return s.StartLevels[:own], s.StartLevels[own+1:]
}

// updateLevels brings the earlier levels of one side up to date, finest first. They
// are made of the nodes of g, to which groups maps the input's. It reports whether
// they are still good enough.
func updateLevels(s *modularity.Search, g *modularity.Network, groups []int32, earlier [][]int64, side side) (levels []level, ok bool) {
	if len(earlier)+newLevels <= len(side.chosen) {
		return nil, false
	}
	for _, ids := range earlier {
		start, isNew := warm.StartLabels(ids)
		start, isNew = commonest(groups, g.Order(), start, isNew)
		guide := side.nearest(modularity.Entropy(g.Volumes(start), g.Total))
		labels := slices.Clone(start)
		s.Random = s.NewRandom()
		if warm.Repair(s, g, labels, start, isNew, guide.Resolution()); s.Stopped() {
			return nil, false
		}
		if g, groups = g.Contract(s.Pool, labels, partition.Compact(labels)), partition.Compose(groups, labels); s.Stopped() {
			return nil, false
		}
		updated := level{g.AsStage(engine.Identity(g.Order())), groups}
		if side.LeadOver(updated.Mixing) > levelShortfall {
			return nil, false
		}
		levels = append(levels, updated)
	}
	return levels, true
}

// nearest returns the stage whose entropy is nearest to the given one.
func (d side) nearest(entropy float64) level {
	return slices.MinFunc(d.all, func(a, b level) int {
		return cmp.Compare(math.Abs(a.Entropy-entropy), math.Abs(b.Entropy-entropy))
	})
}

// commonest returns, for each of n groups, the label that most of its nodes
// hold, and whether they are all new. New nodes have no say.
func commonest(groups []int32, n int, labels []int32, isNew []bool) (upper []int32, allNew []bool) {
	cells, count := partition.Intersect(groups, labels)
	sizes, most := make([]int32, count), make([]int32, n)
	upper, allNew = partition.Lift(groups, n, labels), slices.Repeat([]bool{true}, n)
	for v, group := range groups {
		if isNew[v] {
			continue
		}
		if sizes[cells[v]]++; sizes[cells[v]] > most[group] {
			most[group], upper[group], allNew[group] = sizes[cells[v]], labels[v], false
		}
	}
	return upper, allNew
}
