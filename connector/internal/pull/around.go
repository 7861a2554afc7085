package pull

import (
	"context"
	"fmt"
	"slices"

	"github.com/commtag/commtag/internal/bolt"
	"github.com/commtag/commtag/internal/collect/lists"
	"github.com/commtag/commtag/internal/remedy"
)

// readAround reads the surroundings of the nodes with the given sorted ids, which are in p.nodes:
// their relationships, the other members of their things, and the relationships among their
// neighbours, which the bridge rules need. A thing with more than viaMax members, unless that is
// zero, is read only far enough to show that.
//
// seek is told the ids of the nodes nearby, and must add those that are selected to p.nodes.
// The relationships go to p.table if the puller tabulates, and are otherwise returned.
func (p *puller) readAround(ctx context.Context, ids []int64, viaMax int, seek func(near []int64) error) ([]*edgeRows, error) {
	p.partial = true
	if p.tabulates() {
		return nil, p.readTableAround(ctx, ids, viaMax, seek)
	}
	near, err := p.readEdgesOf(ctx, ids)
	if err != nil {
		return nil, err
	}
	if err := seek(near.nodeIDs()); err != nil {
		return nil, err
	}
	among, err := p.readEdgesAmong(ctx, p.selectedBesides(near.nodeIDs(), ids))
	return []*edgeRows{near, among}, err
}

// selectedBesides returns those of the ids that are in p.nodes, and not among the sorted others.
func (p *puller) selectedBesides(ids, others []int64) []int64 {
	return slices.DeleteFunc(slices.Clone(ids), func(id int64) bool { return p.nodes.find(id) < 0 || contains(others, id) })
}

// A vicinity holds the sorted ids of what lies round some nodes.
type vicinity struct{ neighbors, things, members []int64 }

// readTableAround finds the nodes first, since a relationship goes into the table only between known ones.
func (p *puller) readTableAround(ctx context.Context, ids []int64, viaMax int, seek func(near []int64) error) error {
	if err := p.startTable(ctx); err != nil {
		return err
	}
	near, err := p.findVicinity(ctx, ids, viaMax)
	if err != nil {
		return fmt.Errorf("reading the relationships: %w", err)
	}
	if err := seek(slices.Concat(near.neighbors, near.things, near.members)); err != nil {
		return err
	}
	for _, s := range p.sel.steps() {
		// A relationship between two of the nodes is met from both ends.
		own := step{s.types, true, s.toThings, func(a, b int64) bool { return a <= b || !contains(ids, b) }}
		if err := p.readStepFrom(ctx, ids, own, nil); err != nil {
			return err
		}
		from, to := p.selectedBesides(near.members, ids), near.things
		s.keeps = func(_, _ int64) bool { return false }
		if !s.toThings {
			to, s.keeps = p.selectedBesides(near.neighbors, ids), nil
			if from, err = p.withoutHubs(ctx, to, s); err != nil {
				return err
			}
		}
		if len(to) == 0 {
			continue
		}
		if err := p.readStepFrom(ctx, from, s, to); err != nil {
			return err
		}
	}
	return nil
}

const aroundBatch = 2000

// readStepFrom takes a step from the nodes with the given ids. Unless to is nil, it leads only to those.
func (p *puller) readStepFrom(ctx context.Context, ids []int64, s step, to []int64) error {
	condition := ""
	if to != nil {
		// The sum keeps the planner from seeking each of them for each node.
		condition = " AND " + bolt.IDOf("b") + " + 0 IN $__to"
	}
	return bolt.Parallel(ctx, p.opt.Connections, slices.Collect(slices.Chunk(ids, aroundBatch)), func(ctx context.Context, ids []int64) error {
		return p.readStep(ctx, readBatch{ids: ids, parts: 1}, s, condition, map[string]any{"to": to})
	})
}

func (p *puller) withoutHubs(ctx context.Context, ids []int64, s step) ([]int64, error) {
	degrees, err := readDegrees(ctx, p.db, ids, "(a)-["+anyOf(s.types)+"]->()")
	return slices.DeleteFunc(slices.Clone(ids), func(id int64) bool { return degrees[id] > hubDegree }), err
}

func (p *puller) findVicinity(ctx context.Context, ids []int64, viaMax int) (near vicinity, err error) {
	for _, s := range p.sel.steps() {
		far, _, err := p.findNeighbors(ctx, ids, s.types, "NOT n:"+bolt.CommunityLabel, p.opt.MaxEdges)
		if err != nil {
			return near, err
		}
		if !s.toThings {
			near.neighbors = far
			continue
		}
		limit := hubDegree
		if viaMax > 0 {
			limit = viaMax
		}
		var cut int
		near.things = far
		if near.members, cut, err = p.findNeighbors(ctx, far, s.types, p.sel.isSelected(), int64(limit)); err != nil {
			return near, err
		}
		if cut > 0 && viaMax == 0 {
			p.warnf(ctx, "things with more than %d members were read only in part (%d of them), and a sample of the members stands for all; "+
				"a full run reads them whole, and %s ignores them", limit, cut, remedy.ViaMax)
		}
	}
	return near, nil
}

// findNeighbors returns the sorted ids of the nodes n that meet a condition, and that one of the
// types joins to one of the given nodes. For each it stops at one more than limit, and counts how often.
func (p *puller) findNeighbors(
	ctx context.Context, ids []int64, types []string, condition string, limit int64,
) (found []int64, cut int, err error) {
	cypher := fmt.Sprintf(`UNWIND $__ids AS __id MATCH (__a) WHERE %s = __id
		CALL (__a) { MATCH (__a)-[%s]-(n) WHERE %s WITH DISTINCT n LIMIT $__limit RETURN collect(%s) AS __found }
		RETURN collect(__found)`, bolt.IDOf("__a"), anyOf(types), condition, bolt.IDOf("n"))
	err = bolt.EachParallel(ctx, p.opt.Connections, ids, aroundBatch, func(ctx context.Context, ids []int64) error {
		rows, err := p.db.Read(ctx, cypher, p.params(map[string]any{"ids": ids, "limit": min(limit, 1<<62) + 1}))
		if err != nil {
			return err
		}
		p.mu.Lock()
		defer p.mu.Unlock()
		for _, list := range rows[0][0].([]any) {
			neighbors := bolt.Unbox[int64](list)
			found = append(found, neighbors...)
			if int64(len(neighbors)) > limit {
				cut++
			}
		}
		return nil
	})
	return lists.SortedSet(found), cut, err
}
