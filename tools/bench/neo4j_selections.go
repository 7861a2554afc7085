package main

import (
	"context"
	"fmt"
	"log"

	"github.com/commtag/commtag/internal/testenv/neo4jtest"
)

// A selection is one way to choose a graph, in commtag's flags and as GDS projects it.
type selection struct {
	name  string
	flags []any
	projection
}

// cypherProjection is how GDS takes a graph that labels and types cannot describe.
func cypherProjection(match string) projection {
	return projection{cypher: match + ` WITH gds.graph.project('g', source, target, {},
		{undirectedRelationshipTypes: ['*'], readConcurrency: $threads}) AS g RETURN g.nodeCount`}
}

const allPairs = "MATCH (source:Person)-[:KNOWS]->(target:Person)"

var selections = []selection{
	{"UUID keys, with weights", []any{"--label", "Person", "--type", "KNOWS", "--key", "uuid"}, projection{
		cypher: `CALL gds.graph.project('g', 'Person', {KNOWS: {orientation: 'UNDIRECTED', properties: 'weight'}},
			{readConcurrency: $threads}) YIELD nodeCount RETURN nodeCount`,
		settings: ", relationshipWeightProperty: 'weight'",
	}},
	{"--where that selects half", []any{"--label", "Person", "--type", "KNOWS", "--key", "id", "--unweighted", "--where", "n.id % 2 = 0"},
		cypherProjection("MATCH (source:Person) WHERE source.id % 2 = 0 OPTIONAL MATCH (source)-[:KNOWS]->(target:Person) WHERE target.id % 2 = 0")},
	{"--query that selects all", []any{"--label", "Person", "--key", "id", "--query", allPairs + " RETURN source, target"}, cypherProjection(allPairs)},
	{"the same by label", []any{"--label", "Person", "--type", "KNOWS", "--key", "id", "--unweighted"}, wholeProjection},
}

// neo4jSelections times a first tag in the cases that the neo4j suite leaves out.
func (b *bench) neo4jSelections(ctx context.Context, server *neo4jtest.Server) {
	statement(server, "CREATE CONSTRAINT FOR (n:Person) REQUIRE n.uuid IS UNIQUE")(ctx)

	t := newTable("A first tag of other selections, on Neo4j "+server.Version, "selection", "edges",
		"GDS projects", "commtag pulls", "GDS in all", "commtag in all", "of GDS's time", "client's peak")
	for i, s := range selections {
		round := []task{
			b.gds(server, s.projection), b.commtagOn(server, append([]any{"tag", "--threads", b.threads, "--json"}, s.flags...)...),
			b.untag(server), removeGDSProperty(server),
		}
		if i == 0 {
			log.Print("selections: warming the server")
			runAll(ctx, round...)
		}
		runs := b.alternate(ctx, s.name, round...)
		gds, ours := runs[0], runs[1]
		t.add(s.name, count(ours["edges"]), seconds(gds[readTime]), seconds(ours[readTime]), seconds(gds[wallTime]), seconds(ours[wallTime]),
			ratio(ours[wallTime]/gds[wallTime]), megabytes(ours[peakMB]))
	}
	fmt.Println(t)
}
