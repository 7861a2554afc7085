package main

import (
	"context"
	"fmt"

	"github.com/commtag/commtag/internal/testenv/neo4jtest"
)

// The targets, as shares of the time that GDS takes.
const firstTagTime, againTagTime = 0.8, 0.45

func (b *bench) neo4j(ctx context.Context, server *neo4jtest.Server) {
	tag := b.tag(server)
	// Both start each round on nodes that have none of their properties.
	runs := b.alternateWarm(ctx, "neo4j", b.gds(server, wholeProjection), tag, tag, b.untag(server), removeGDSProperty(server))
	gds, first, again := runs[0], runs[1], runs[2]
	t := newTable(fmt.Sprintf("Neo4j %s, warm: %.0f nodes and %.0f relationships", server.Version, first["nodes"], first["edges"]),
		"program", "project or pull", "detect", "bridges", "write", "total", "of GDS's time", "nodes written", "client's peak")
	t.add("GDS label propagation", seconds(gds[readTime]), seconds(gds[detectTime]), "", seconds(gds[writeTime]),
		seconds(gds[wallTime]), ratio(1), count(gds["written"]))
	row := func(name string, f figures, target float64) {
		t.add(name, seconds(f[readTime]), seconds(f[detectTime]), seconds(f[bridgeTime]), seconds(f[writeTime]),
			seconds(f[wallTime]), atMost(f[wallTime]/gds[wallTime], target, ratio), count(f["written"]), megabytes(f[peakMB]))
	}
	row("first tag", first, firstTagTime)
	row("tag again", again, againTagTime)
	fmt.Println(t)
}
