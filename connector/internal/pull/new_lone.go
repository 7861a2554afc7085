package pull

import (
	"context"
	"fmt"
	"slices"

	"github.com/commtag/commtag/internal/bolt"
)

// A Search says which nodes are new.
type Search struct {
	// Property is the one that they lack.
	Property string
	// Lone, if not nil, reports the values that were given to nodes without relationships.
	// A node that has such a value to itself counts as new once it has a relationship.
	Lone func(value int64) bool
	// AllNodes reads every selected node, and not only those near the new ones.
	AllNodes bool
	// ViaMax is the most members that a thing may have and still count. Zero means no limit.
	ViaMax int
}

// WasLone reports whether a node with the value had no relationships, given the counts of all values.
func (s Search) WasLone(value any, sizes map[int64]int) bool {
	id, ok := value.(int64)
	return ok && s.Lone != nil && sizes[id] == 1 && s.Lone(id)
}

// linkedAmong returns, sorted, those of the nodes that have a selected relationship.
// Most lone nodes stay so, and the server tells that without sending anything of them.
func (p *puller) linkedAmong(ctx context.Context, ids []int64) (linked []int64, err error) {
	related := fmt.Sprintf("EXISTS { MATCH (__lone)-[%s]-(n) WHERE n <> __lone AND %s }", anyOf(p.sel.Types), p.sel.isSelected())
	if via, _ := p.sel.splitTypes(); len(p.sel.Via) > 0 {
		related += fmt.Sprintf(" OR EXISTS { MATCH (__lone)-[%s]-(n) WHERE n <> __lone AND NOT n:%s }", anyOf(via), bolt.CommunityLabel)
	}
	cypher := fmt.Sprintf("UNWIND $__ids AS __id MATCH (__lone) WHERE %s = __id AND (%s) RETURN collect(__id)", bolt.IDOf("__lone"), related)
	err = bolt.EachParallel(ctx, p.opt.Connections, slices.Sorted(slices.Values(ids)), blockSize, func(ctx context.Context, ids []int64) error {
		rows, err := p.db.Read(ctx, cypher, p.params(map[string]any{"ids": ids}))
		if err != nil {
			return err
		}
		p.mu.Lock()
		defer p.mu.Unlock()
		linked = append(linked, bolt.Unbox[int64](rows[0][0])...)
		return nil
	})
	if err != nil {
		return nil, fmt.Errorf("looking for the first relationships of lone nodes: %w", err)
	}
	slices.Sort(linked)
	return linked, nil
}
