package main

import (
	"context"
	"fmt"

	"github.com/commtag/commtag/internal/testenv/neo4jtest"
	"github.com/commtag/commtag/tools/internal/must"
)

// plainCypher is what a user would run on tagged nodes to get the same nodes and
// relationships, less the top members and fingerprints, which Cypher has no cheap way to.
var plainCypher = []step{
	{"members", "MATCH (n:Person) WITH n.community AS id, count(*) AS size WHERE size > 1 CREATE (:Plain {id: id, size: size})"},
	{"members", `MATCH (n:Person) CALL (n) {
		MATCH (c:Plain {id: n.community}) CREATE (n)-[:IN_PLAIN]->(c)
	} IN TRANSACTIONS OF 10000 ROWS`},
	{"links", `MATCH (c:Plain) CALL (c) {
		MATCH (c)<-[:IN_PLAIN]-()-[:KNOWS]-(m)
		WITH m.community AS other, count(*) AS weight WHERE other <> c.id
		MATCH (d:Plain {id: other}) WITH d, weight ORDER BY weight DESC, d.id LIMIT 10
		CREATE (c)-[:LINKED_PLAIN {weight: toFloat(weight)}]->(d)
	} IN TRANSACTIONS OF 1000 ROWS`},
}

func (b *bench) communityNodes(ctx context.Context, server *neo4jtest.Server) {
	statement(server, "CREATE CONSTRAINT FOR (c:Plain) REQUIRE c.id IS UNIQUE")(ctx)

	tag, withNodes := b.tag(server), b.tag(server, "--community-nodes")
	untag := b.untag(server)
	dropPlain := statement(server, "MATCH (c:Plain) CALL (c) { DETACH DELETE c } IN TRANSACTIONS OF 100 ROWS")
	runs := b.alternateWarm(ctx, "community-nodes", tag, plainCommunityNodes(server), dropPlain, untag, withNodes, withNodes, untag)
	fmt.Println(communityNodesTable(server.Version, runs[0], runs[1], runs[4], runs[5]))
}

func plainCommunityNodes(server *neo4jtest.Server) task {
	return func(ctx context.Context) figures {
		f := timeSteps(ctx, server, plainCypher, nil)
		rows := must.Get(server.Query(ctx, "RETURN toFloat(COUNT { ()-[:IN_PLAIN]->() } + COUNT { ()-[:LINKED_PLAIN]->() }) AS relationships", nil))
		f.collect("", rows[0])
		return f
	}
}

func communityNodesTable(version string, tag, plain, first, again figures) *table {
	const created = "community_nodes.relationships_created"
	t := newTable(fmt.Sprintf("Community nodes on Neo4j %s, warm: %.0f nodes in %.0f communities", version, first["nodes"], first["communities"]),
		"program", "total", "of plain Cypher's time", "relationships created")
	share := func(took float64) float64 { return took / plain[wallTime] }
	added := first[wallTime] - tag[wallTime]
	t.add("plain Cypher on tagged nodes", seconds(plain[wallTime]), ratio(1), count(plain["relationships"]))
	t.add("of which nodes and memberships", seconds(plain["members"]), ratio(share(plain["members"])), "")
	t.add("first tag --community-nodes", seconds(first[wallTime]), atMost(share(first[wallTime]), 1, ratio), count(first[created]))
	t.add("of which more than a first tag", seconds(added), ratio(share(added)), "")
	t.add("tag --community-nodes again", seconds(again[wallTime]), ratio(share(again[wallTime])), count(again[created]))
	return t
}
