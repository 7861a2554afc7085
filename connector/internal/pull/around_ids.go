package pull

import (
	"context"
	"fmt"
	"slices"

	"github.com/commtag/commtag/connector/internal/session"
	"github.com/commtag/commtag/internal/bolt"
	"github.com/commtag/commtag/internal/collect/lists"
)

// Around reads the selected nodes with the given internal ids, and what lies round them, with no scan.
func Around(ctx context.Context, db *session.Client, sel Selection, opt Options, ids []int64) (*Snapshot, error) {
	opt.NodesOnly = false
	whole, err := newPuller(ctx, db, sel, opt)
	if err != nil {
		return nil, err
	}
	if sel.Query != "" {
		return whole.pull(ctx)
	}
	p := &surroundingsPuller{puller: whole}
	return p.pullBy(ctx, func(ctx context.Context) error { return p.readAroundIDs(ctx, lists.SortedSet(ids)) })
}

func (p *surroundingsPuller) readAroundIDs(ctx context.Context, ids []int64) error {
	before, err := p.db.LastTransaction(ctx)
	if err != nil {
		return err
	}
	var groups nodeGroups
	seek := func(ids []int64) error {
		err := bolt.EachParallel(ctx, p.opt.Connections, lists.SortedSet(ids), blockSize, func(ctx context.Context, ids []int64) error {
			return p.seekGroups(ctx, p.db.Read, &groups, ids, p.sel.andWhere())
		})
		if err != nil {
			return fmt.Errorf("reading the nodes: %w", err)
		}
		p.nodes = newNodeTable(groups.list)
		return nil
	}
	if err := seek(ids); err != nil {
		return err
	}
	return p.finish(ctx, before, p.selectedBesides(ids, nil), func(near []int64) error {
		return seek(slices.DeleteFunc(slices.Clone(near), func(id int64) bool { return contains(ids, id) }))
	})
}
