package main

import (
	"context"
	"fmt"
	"log"

	"github.com/commtag/commtag/internal/testenv/neo4jtest"
	"github.com/commtag/commtag/tools/internal/must"
)

// The targets for tagging a thousandth of the nodes with --only-new.
const onlyNewTime, onlyNewAgreement = 0.1, 0.95

// onlyNew holds some nodes back from a first run, adds them, and tags them alone.
func (b *bench) onlyNew(ctx context.Context, server *neo4jtest.Server) {
	tag, tagNew := b.tag(server), b.tag(server, "--only-new")
	// What they got is kept aside, to compare it with the full run.
	makeNew := statement(server, "MATCH (n:Late) SET n:Person, n.placed = n.community REMOVE n.community, n.bridge, n.bridgeTo")
	holdBack := statement(server, "MATCH (n:Person) WHERE n.id % 1000 = 0 REMOVE n:Person SET n:Late")
	log.Print("only-new: the first run")
	runAll(ctx, holdBack, tag, makeNew)
	runs := b.alternateWarm(ctx, "only-new", b.gds(server, wholeProjection), removeGDSProperty(server), tagNew, tagNew, makeNew)
	full := tag(ctx)
	rows := must.Get(server.Query(ctx, "MATCH (n:Late) RETURN avg(CASE n.placed WHEN n.community THEN 1.0 ELSE 0.0 END) AS share", nil))

	gds, added, idle := runs[0], runs[2], runs[3]
	t := newTable(fmt.Sprintf("Neo4j %s, warm: %.0f new nodes among %.0f", server.Version, added["written"], full["nodes"]),
		"program", "project or pull", "write", "total", "of GDS's time", "nodes written", "agree with the full run")
	row := func(name string, f figures, share string, more ...string) {
		t.add(append([]string{name, seconds(f[readTime]), seconds(f[writeTime]), seconds(f[wallTime]), share, count(f["written"])}, more...)...)
	}
	row("GDS label propagation", gds, ratio(1))
	row("tag --only-new", added, atMost(added[wallTime]/gds[wallTime], onlyNewTime, score), atLeast(rows[0]["share"].(float64), onlyNewAgreement, score))
	row("tag --only-new, with no new node", idle, score(idle[wallTime]/gds[wallTime]))
	row("full warm tag, run once", full, score(full[wallTime]/gds[wallTime]))
	fmt.Println(t)
}
