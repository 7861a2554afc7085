package writeback

import (
	"context"
	"fmt"
	"slices"
	"strings"

	"github.com/commtag/commtag/connector"
)

// A removal takes the tags off some nodes. The zero removal has none.
type removal struct {
	claims claims
	pulled *connector.Snapshot
	nodes  []int
}

// findTagged returns the removal for the nodes that have a claimed value and
// one of the label sets (nil means any), except those in keep (which may be nil).
func findTagged(ctx context.Context, db *connector.DB, opt Options, cs claims, labelSets [][]string, keep *connector.Snapshot) (removal, error) {
	if len(cs) == 0 {
		return removal{}, nil
	}
	var tagged []string
	for _, property := range cs.properties() {
		tagged = append(tagged, cs.owned(property)+" AND n."+connector.Quote(property)+" IS NOT NULL")
	}
	condition := "(" + strings.Join(tagged, " OR ") + ")"
	if labelSets != nil {
		condition = hasLabels(labelSets...) + " AND coalesce(" + condition + ", false)"
	}
	pulled, err := findNodes(ctx, db, opt, condition)
	if err != nil {
		return removal{}, fmt.Errorf("looking for tagged nodes: %w", err)
	}
	var kept []int64
	if keep != nil {
		for v := range keep.Graph.Order() {
			kept = append(kept, keep.ID(v))
		}
		slices.Sort(kept)
	}
	r := removal{claims: cs, pulled: pulled}
	for v := range pulled.Graph.Order() {
		if _, found := slices.BinarySearch(kept, pulled.ID(v)); !found {
			r.nodes = append(r.nodes, v)
		}
	}
	return r, nil
}

func (r removal) count() int { return len(r.nodes) }

// batches remove each property only where it is claimed: one label may have
// our bridge beside another's whose bridge is the user's own.
func (r removal) batches() []batch {
	var clauses []string
	for _, property := range r.claims.properties() {
		clauses = append(clauses, fmt.Sprintf("FOREACH (_ IN CASE WHEN %s THEN [1] ELSE [] END | REMOVE n.%s)",
			r.claims.owned(property), connector.Quote(property)))
	}
	return divide(r.pulled, r.nodes, func([]int, map[string]any) string { return strings.Join(clauses, " ") })
}
