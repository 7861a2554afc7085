package communitynodes

import (
	"context"
	"maps"
	"slices"

	"github.com/commtag/commtag/algo/measure"
	"github.com/commtag/commtag/connector"
	"github.com/commtag/commtag/graph"
	"github.com/commtag/commtag/writeback/internal/bulk"
)

// Recognize returns, for each community of the tags whose very members have had a
// node, the id on that node. The cleared nodes are about to lose their tags.
func (s *Store) Recognize(ctx context.Context, pulled *connector.Snapshot, tags graph.Tags, cleared bulk.Subset) (map[int64]int64, error) {
	entries, err := s.list(ctx, nil)
	if err != nil || len(entries) == 0 {
		return nil, whileReading(err)
	}
	fingerprints := measure.Fingerprints(tags, pulled.Graph.Key)
	found, err := s.recognize(ctx, entries, fingerprints, func() (map[int64]bool, error) {
		return s.findOthers(ctx, entries, fingerprints, bulk.Retagged(bulk.NewNodeIndex(pulled), cleared))
	})
	ids := make(map[int64]int64, len(found))
	for id, e := range found {
		if e.id != graph.NoCommunity {
			ids[id] = e.id
		}
	}
	return ids, whileReading(err)
}

// recognize returns the node of each community whose fingerprint one has, or had.
// findOthers is called only if that takes more than comparing the ids.
func (s *Store) recognize(
	ctx context.Context, entries []entry, fingerprints map[int64]int64, findOthers func() (map[int64]bool, error),
) (map[int64]entry, error) {
	found, candidates := map[int64]entry{}, candidatesFor(entries, fingerprints)
	var doubtful []int64
	for id, some := range candidates {
		if len(some) == 1 && some[0].id == id {
			found[id] = some[0]
			delete(candidates, id)
			continue
		}
		for _, e := range some {
			doubtful = append(doubtful, e.node)
		}
	}
	if len(doubtful) == 0 {
		return found, nil
	}
	others, err := findOthers()
	if err != nil {
		return nil, err
	}
	valued, err := s.findValued(ctx, doubtful)
	if err != nil {
		return nil, err
	}
	taken := maps.Clone(others)
	for _, e := range found {
		taken[e.node] = true
	}
	for _, id := range slices.Sorted(maps.Keys(candidates)) {
		free := slices.DeleteFunc(candidates[id], func(e entry) bool { return taken[e.node] })
		// Of several, that with the user's additions matters most, and then that which needs no change.
		best := slices.IndexFunc(free, func(e entry) bool { return valued[e.node] && e.id == id })
		if best < 0 {
			best = slices.IndexFunc(free, func(e entry) bool { return valued[e.node] })
		}
		if best < 0 {
			best = max(0, slices.IndexFunc(free, func(e entry) bool { return e.id == id }))
		}
		if best < len(free) {
			found[id], taken[free[best].node] = free[best], true
		}
	}
	return found, nil
}

// candidatesFor lists, for each community, the nodes that have its fingerprint, and then
// those that had it. A node's former members count only if its last ones are apart.
func candidatesFor(entries []entry, fingerprints map[int64]int64) map[int64][]entry {
	// A restored table may give the same members other ids at other levels.
	communities := make(map[int64][]int64, len(fingerprints))
	for id, fingerprint := range fingerprints {
		communities[fingerprint] = append(communities[fingerprint], id)
	}
	candidates := map[int64][]entry{}
	for _, e := range entries {
		ids := communities[e.fingerprint]
		if slices.Contains(ids, e.id) {
			ids = []int64{e.id}
		}
		for _, id := range ids {
			candidates[id] = append(candidates[id], e)
		}
	}
	for _, e := range entries {
		if communities[e.fingerprint] != nil {
			continue
		}
		for _, fingerprint := range e.former {
			for _, id := range communities[fingerprint] {
				candidates[id] = append(candidates[id], e)
			}
		}
	}
	return candidates
}

// formerAfter returns the former fingerprints of a node that gets the given one. Only
// a node with the user's additions keeps them. They find it again when a run has
// given its id to other members, and a later one brings the old ones back together.
func (e entry) formerAfter(fingerprint int64, valued bool) []int64 {
	const mostFormer = 5
	if i := slices.Index(e.former, fingerprint); i >= 0 {
		return e.former[i+1:]
	}
	if !valued || e.fingerprint == fingerprint || e.fingerprint < 0 {
		return e.former
	}
	return append([]int64{e.fingerprint}, e.former[:min(len(e.former), mostFormer-1)]...)
}

// takeUpByID takes up the retired nodes that have the ids of those that the plan would create.
func (p *Plan) takeUpByID(ctx context.Context) error {
	if len(p.created) == 0 {
		return nil
	}
	rows := map[int64]int{}
	for _, row := range p.created {
		rows[p.idOf(row)] = row
	}
	entries, err := p.store.list(ctx, slices.Collect(maps.Keys(rows)))
	for _, e := range entries {
		if row, wanted := rows[e.id]; wanted && e.retired {
			p.stored[e.id], p.former[row] = e.node, e.formerAfter(p.rows[row].Fingerprint, true)
			p.takeUp(row, e)
			delete(rows, e.id)
		}
	}
	p.created = slices.Sorted(maps.Values(rows))
	return err
}

// takeUp plans to make a node that is retired, half ended or under another id that of a row.
func (p *Plan) takeUp(row int, e entry) {
	p.takenUp = append(p.takenUp, row)
	p.changes.RelationshipsDeleted += len(e.successors)
	if e.retired {
		p.changes.Revived++
	}
}
