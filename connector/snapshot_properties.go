package connector

import (
	"context"
	"fmt"
	"maps"
	"slices"
	"sync"

	"github.com/commtag/commtag/internal/bolt"
)

// PropertyNames lists, sorted, the properties of a snapshot's nodes, and those
// of the selected relationships that lead from them to a selected label. It
// lists none of the latter for a Query.
func (db *DB) PropertyNames(ctx context.Context, s *Snapshot) (ofNodes, ofRelationships []string, err error) {
	ids := slices.Sorted(slices.Values(s.ids))
	if ofNodes, err = db.propertyNames(ctx, ids, "(a)", "a"); err != nil || s.Selection.Query != "" {
		return ofNodes, nil, err
	}
	pattern := fmt.Sprintf("(a)-[r%s]->(n%s WHERE %s)", anyOf(s.Selection.Types), anyOf(s.Selection.Labels), hasLabel(""))
	ofRelationships, err = db.propertyNames(ctx, ids, pattern, "r")
	return ofNodes, ofRelationships, err
}

// propertyNames lists the properties of a variable in a pattern, whose node a has one of the ids.
func (db *DB) propertyNames(ctx context.Context, ids []int64, pattern, variable string) ([]string, error) {
	cypher := fmt.Sprintf("UNWIND $ids AS i MATCH %s WHERE %s = i UNWIND keys(%s) AS name RETURN DISTINCT name", pattern, IDOf("a"), variable)
	var mu sync.Mutex
	names := map[string]bool{}
	err := bolt.EachParallel(ctx, defaultConnections, ids, blockSize, func(ctx context.Context, batch []int64) error {
		rows, err := db.Read(ctx, cypher, map[string]any{"ids": batch})
		mu.Lock()
		defer mu.Unlock()
		for _, row := range rows {
			names[row[0].(string)] = true
		}
		return err
	})
	if err != nil {
		return nil, fmt.Errorf("listing the properties: %w", err)
	}
	return slices.Sorted(maps.Keys(names)), nil
}
