package communitynodes

import (
	"context"
	"fmt"
	"slices"

	"github.com/commtag/commtag/connector"
	"github.com/commtag/commtag/internal/bolt"
	"github.com/commtag/commtag/internal/collect/lists"
	"github.com/commtag/commtag/writeback/internal/bulk"
	"github.com/commtag/commtag/writeback/internal/record"
)

// findGone returns those of the stored communities that no longer exist. That one
// is not in the result does not settle it: it may be another job's, and its node
// may hold what the user added. It is gone once fewer than two nodes have its id,
// not counting those that this run retags.
func (p *Plan) findGone(ctx context.Context, ids []int64, retagged func(node int64) bool) ([]int64, error) {
	ids, err := p.withoutAttached(ctx, ids, retagged)
	if err != nil || len(ids) == 0 {
		return nil, err
	}
	s := p.store
	condition := "n." + connector.Quote(s.Record.Property()) + " IN $ids"
	for _, property := range s.Record.LevelProperties {
		condition += fmt.Sprintf(" OR any(id IN n.%s WHERE id IN $ids)", connector.Quote(property))
	}
	properties := record.WithName(s.Record.LevelProperties, s.Record.Property())
	found, err := s.FindNodes(ctx, connector.Selection{
		Where: fmt.Sprintf("%s AND coalesce(%s, false)", s.Record.Claims.Owned(s.Record.Property()), condition), Params: map[string]any{"ids": ids},
	}, properties...)
	if err != nil {
		return nil, err
	}
	members := map[int64]int{}
	for v := range found.Graph.Order() {
		if retagged(found.ID(v)) {
			continue
		}
		var own []int64
		for _, property := range properties {
			own = append(own, bulk.IDsIn(found.Properties[property][v])...)
		}
		for _, id := range lists.SortedSet(own) {
			members[id]++
		}
	}
	return slices.DeleteFunc(ids, func(id int64) bool { return members[id] >= leastMembers }), nil
}

// withoutAttached leaves out the communities that plainly have other members, and
// their ancestors. That spares a job from reading the nodes of all the others.
func (p *Plan) withoutAttached(ctx context.Context, ids []int64, retagged func(node int64) bool) ([]int64, error) {
	s := p.store
	members := fmt.Sprintf("COLLECT { MATCH (c)<-[%s]-(n) WHERE coalesce(%s AND n.%s IS NOT NULL, false) RETURN DISTINCT %s LIMIT %d }",
		anyType(s.memberTypes()), s.Record.Claims.Owned(s.Record.Property()), connector.Quote(s.Record.Property()), connector.IDOf("n"), leastMembers)
	var attached []int64
	parents := map[int64][]link{}
	err := s.readEach(ctx, p.nodesOf(ids), members+", "+outgoing(ParentType), func(node int64, values []any) {
		parents[node] = linksFrom(node, values[1])
		if some, _ := bolt.ListOf[int64](values[0]); len(some) == leastMembers && !slices.ContainsFunc(some, retagged) {
			attached = append(attached, node)
		}
	})
	alive := map[int64]bool{}
	for len(attached) > 0 {
		node := attached[0]
		attached = attached[1:]
		if !alive[node] {
			alive[node] = true
			attached = append(attached, lists.Map(parents[node], func(l link) int64 { return l.to })...)
		}
	}
	return slices.DeleteFunc(slices.Clone(ids), func(id int64) bool { return alive[p.stored[id]] }), err
}
