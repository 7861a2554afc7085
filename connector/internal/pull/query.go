package pull

import (
	"context"
	"fmt"
	"slices"

	"github.com/commtag/commtag/connector/internal/session"
	"github.com/commtag/commtag/internal/bolt"
	"github.com/commtag/commtag/internal/remedy"
	"github.com/commtag/commtag/internal/value/lazy"
)

// maxQueryParts ends the splitting of a query that times out. Each part runs
// the whole query, so splitting saves only the time that its rows take.
const maxQueryParts = 64

// splitQuery calls read for all rows of the user's query, or while that times
// out, for smaller and smaller parts of them, divided by their source.
func splitQuery(ctx context.Context, read func(context.Context, readBatch) error) error {
	return bolt.SplitFunc(ctx, readBatch{parts: 1}, func(b readBatch) (first, second readBatch, ok bool) {
		first, second, _ = b.halve()
		return first, second, b.parts < maxQueryParts
	}, read)
}

// readByQuery reads the rows of the user's query, and their nodes.
func (p *puller) readByQuery(ctx context.Context) error {
	var parts []*edgeRows
	var groups []*nodeGroup
	err := splitQuery(ctx, func(ctx context.Context, b readBatch) error {
		rows, err := p.readQueryPart(bolt.WithFallback(ctx), b, true)
		if bolt.OutOfMemory(err) || bolt.Timeout(err) && !bolt.HasFallback(ctx) {
			// A record for each row needs no memory.
			rows, err = p.readQueryPart(ctx, b, false)
		}
		if err == nil {
			parts, groups = append(parts, rows), append(groups, rows.nodes...)
		}
		return err
	})
	if err != nil {
		return remedy.Errorf("running %s: %w", remedy.Query, err)
	}
	p.nodes = newNodeTable(groups)
	if len(parts) > 1 { // an id may have changed hands between two of them
		if _, err := p.recheck(ctx, p.nodes.present()); err != nil {
			return err
		}
	}
	if err := p.nameNodes(ctx); err != nil || p.opt.NodesOnly {
		return err
	}
	if p.tabulates() {
		return p.readQueryTable(ctx)
	}
	for _, rows := range parts {
		if err := p.keepRows(rows); err != nil {
			return err
		}
	}
	p.warnOfQueryWeights(ctx)
	return nil
}

// readQueryPart reads rows, and then their nodes. Both happen in one transaction,
// because the server hands out no deleted node's id again while a transaction
// that could have seen the node is open.
func (p *puller) readQueryPart(ctx context.Context, b readBatch, gathered bool) (rows *edgeRows, err error) {
	err = p.db.ReadTogether(ctx, func(ctx context.Context, tx *session.Transaction) error {
		if rows, err = p.readQueryRows(ctx, tx, b, gathered); err != nil {
			return err
		}
		var groups nodeGroups
		for ids := range slices.Chunk(rows.nodeIDs(), blockSize) {
			if err := p.seekGroups(ctx, tx.Rows, &groups, ids, ""); err != nil {
				return err
			}
		}
		rows.nodes = groups.list
		return nil
	})
	return rows, err
}

// readQueryRows has the server gather the rows into a few large records, or else send one for each.
func (p *puller) readQueryRows(ctx context.Context, tx *session.Transaction, b readBatch, gathered bool) (*edgeRows, error) {
	own, err := p.communityNodeIDs(ctx, tx)
	if err != nil {
		return nil, err
	}
	// A row that ends at a community node is there only because that node is. Its
	// other end still counts if the query would have returned it with a null.
	keepsOtherEnd := optionalMatch().MatchString(p.sel.Query)

	// A record holds a block of sources, their rows packed as in readPacked, and the
	// weights. Each id is raised by 1, so that 0 can stand for null.
	weight, packed := p.weightColumn(), fmt.Sprintf("b * %d + a %% %d", blockSize, blockSize)
	cypher := fmt.Sprintf("%s WITH coalesce(%s + 1, 0) AS a, coalesce(%s + 1, 0) AS b, %s AS w RETURN a / %d, ",
		p.sel.queryPart(b), bolt.IDOf("source"), bolt.IDOf("target"), weight, blockSize)
	switch {
	case !gathered:
		cypher += "[" + packed + "], [x IN [w] WHERE x IS NOT NULL]"
	case weight == "null":
		cypher += "collect(" + packed + "), []"
	default:
		cypher += "collect(" + packed + "), collect(w), w IS NULL"
	}
	var rows edgeRows
	err = tx.Stream(ctx, cypher, p.params(b.params()), func(values []any) error {
		block, packed := values[0].(int64), values[1].([]any)
		rows.add(len(packed), values[2].([]any), func(i int) [2]int64 {
			e := packed[i].(int64)
			return [2]int64{block*blockSize + e%blockSize - 1, e/blockSize - 1}
		}, func(a, b int64) bool { return keepsOtherEnd || !own[a] && !own[b] })
		return CheckEdgeCount(rows.count, p.opt.MaxEdges)
	})
	return &rows, err
}

var optionalMatch = lazy.Regexp(`(?i)\bOPTIONAL\s+MATCH\b`)

// communityNodeIDs spares the server a look at the labels of both ends of every row.
func (p *puller) communityNodeIDs(ctx context.Context, tx *session.Transaction) (map[int64]bool, error) {
	if !p.catalog.hasCommunityNodes {
		return nil, nil
	}
	rows, err := tx.Rows(ctx, "MATCH (n:"+bolt.CommunityLabel+") RETURN collect("+bolt.IDOf("n")+")", nil)
	if err != nil {
		return nil, err
	}
	ids := map[int64]bool{}
	for _, id := range bolt.Unbox[int64](rows[0][0]) {
		ids[id] = true
	}
	return ids, nil
}
