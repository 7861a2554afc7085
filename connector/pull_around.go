package connector

import (
	"context"

	"github.com/commtag/commtag/connector/internal/pull"
)

// PullAround reads the selected nodes with the given internal ids, as [Snapshot.ID] returns them,
// with all their edges, their neighbours, and the edges among those, except between two
// hubs. With Via, it lacks the neighbours' other things.
// A Selection with a Query cannot be restricted in that way, and is read whole.
func (db *DB) PullAround(ctx context.Context, sel Selection, ids []int64, opt PullOptions) (*Snapshot, error) {
	if err := sel.Validate(); err != nil {
		return nil, err
	}
	pulled, err := pull.Around(ctx, &db.client, pull.Selection(sel), pull.Options(opt), ids)
	if err != nil {
		return nil, err
	}
	return newSnapshot(pulled), nil
}
