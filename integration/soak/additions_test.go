//go:build unix

package soak_test

import (
	"fmt"
	"maps"
	"slices"
	"strings"
)

// additions are what the user has put on community nodes. Each node gets only one
// kind, so that none is kept merely for another's sake.
type additions struct {
	*world
	// made holds the kind, by the node's element id.
	made        map[string]int
	seenRetired int
}

// The kinds of addition: how one is made on c, and the condition that it is there.
var kinds = []struct{ add, holds string }{
	{"SET c.summary = 'about ' + elementId(c)", "c.summary = 'about ' + elementId(c)"},
	{"SET c:Reviewed", "c:Reviewed"},
	{"CREATE (:Case)-[:ABOUT {by: 'me'}]->(c)", "EXISTS { (:Case)-[:ABOUT {by: 'me'}]->(c) }"},
	{"CREATE (c)-[:LINKED_COMMUNITY]->(:Topic)", "EXISTS { (c)-[:LINKED_COMMUNITY]->(:Topic) }"},
	{"CREATE (:Document)-[:IN_COMMUNITY]->(c)", "EXISTS { (:Document)-[:IN_COMMUNITY]->(c) }"},
}

// add gives something to a few of the live nodes that have nothing. A run may be deleting
// them meanwhile, so only what a transaction has committed on a node that it saw counts.
func (a *additions) add() {
	for i, kind := range kinds {
		cypher := `MATCH (c:__CommtagCommunity:Community) WHERE c.id % 11 = $remainder AND NOT elementId(c) IN $made
			SET c.lock = true REMOVE c.lock WITH c WHERE 'property' IN keys(c) ` + kind.add + " RETURN elementId(c) AS node"
		params := map[string]any{"remainder": a.random.IntN(11), "made": slices.AppendSeq([]string{}, maps.Keys(a.made))}
		rows, err := a.server.Query(a.Context(), cypher, params)
		if err != nil && !strings.Contains(err.Error(), "EntityNotFound") && !strings.Contains(err.Error(), "Deadlock") {
			a.Fatalf("%s: %v", cypher, err)
		}
		for _, row := range rows {
			a.made[row["node"].(string)] = i
		}
	}
}

// check fails if any addition is gone, whether its node is live or retired.
func (a *additions) check() {
	a.Helper()
	for i, kind := range kinds {
		nodes := slices.DeleteFunc(slices.AppendSeq([]string{}, maps.Keys(a.made)), func(node string) bool { return a.made[node] != i })
		row := a.server.Run(a, fmt.Sprintf(`MATCH (c:__CommtagCommunity) WHERE elementId(c) IN $nodes AND %s
			RETURN count(c) AS found, count(c.retiredAt) AS retired`, kind.holds), map[string]any{"nodes": nodes})[0]
		if row["found"] != int64(len(nodes)) {
			a.Fatalf("of %d additions made by %q, only %v are left", len(nodes), kind.add, row["found"])
		}
		a.seenRetired += int(row["retired"].(int64))
	}
}

// checkReturned fails if a community has a bare node, while that of its very members lies retired.
func (a *additions) checkReturned() {
	a.Helper()
	const missed = `MATCH (old:RetiredCommunity), (c:Community {fingerprint: old.fingerprint}) WHERE NOT elementId(c) IN $made
		AND NOT EXISTS { (twin:Community {fingerprint: old.fingerprint}) WHERE elementId(twin) IN $made } RETURN collect([old.id, c.id])`
	if pairs, _ := a.server.Value(a, missed, map[string]any{"made": slices.AppendSeq([]string{}, maps.Keys(a.made))}).([]any); len(pairs) > 0 {
		a.Fatalf("these retired nodes were not taken up by these communities: %v", pairs)
	}
}
