package connector

import "context"

// A relationship is one that the database holds between two nodes of a document.
type relationship struct {
	id             int64
	source, target int
	// These are read only on demand.
	typeName   string
	properties map[string]any
}

// outgoing reads the relationships of the given types from the nodes with the
// given internal ids to those in nodeOf, which numbers them all by id. Types
// and properties come along if whole is set.
func (db *DB) outgoing(ctx context.Context, ids []int64, types []string, nodeOf map[int64]int, whole bool) ([]relationship, error) {
	read := `UNWIND $ids AS id
MATCH (a)-[r` + anyOf(types) + `]->(b) WHERE ` + idOf("a") + ` = id
RETURN collect(id), collect(` + idOf("b") + `), collect(` + idOf("r") + `)`
	if whole {
		read += ", collect(type(r)), collect(coalesce(properties(r), {}))"
	}
	rows, err := db.Read(ctx, read, map[string]any{"ids": ids})
	if err != nil {
		return nil, err
	}
	lists := listOf(rows[0], func(list any) []any { return list.([]any) })
	found := make([]relationship, 0, len(lists[0]))
	for i, source := range lists[0] {
		target, ok := nodeOf[lists[1][i].(int64)]
		if !ok {
			continue
		}
		r := relationship{id: lists[2][i].(int64), source: nodeOf[source.(int64)], target: target}
		if whole {
			r.typeName = lists[3][i].(string)
			if properties := lists[4][i].(map[string]any); len(properties) > 0 {
				r.properties = properties
			}
		}
		found = append(found, r)
	}
	return found, nil
}
