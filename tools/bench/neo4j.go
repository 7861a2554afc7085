package main

import (
	"context"
	"errors"
	"fmt"
	"log"
	"time"

	"github.com/commtag/commtag/internal/testenv/neo4jtest"
)

// The targets, as shares of the time that GDS takes.
const firstTagTime, againTagTime = 0.8, 0.45

func (b *bench) neo4j(ctx context.Context, server *neo4jtest.Server) error {
	tag := b.tag(server)
	tasks := []task{
		b.gds(server, wholeProjection), tag, tag,
		// Both start each round on nodes that have none of their properties.
		b.untag(server),
		removeGDSProperty(server),
	}
	log.Print("neo4j: warming the server")
	if err := runAll(ctx, tasks...); err != nil {
		return err
	}
	runs, err := b.alternate(ctx, "neo4j", tasks...)
	if err != nil {
		return err
	}
	fmt.Println(tagTable(server.Version, runs[0], runs[1], runs[2]))
	return nil
}

func tagTable(version string, gds, first, again figures) *table {
	t := newTable(fmt.Sprintf("Neo4j %s, warm: %.0f nodes and %.0f relationships", version, first["nodes"], first["edges"]),
		"program", "project or pull", "detect", "bridges", "write", "total", "of GDS's time", "nodes written", "client's peak")
	t.add("GDS label propagation", seconds(gds[readTime]), seconds(gds[detectTime]), "", seconds(gds[writeTime]),
		seconds(gds[wallTime]), ratio(1), count(gds["written"]))
	row := func(name string, f figures, target float64) {
		t.add(name, seconds(f[readTime]), seconds(f[detectTime]), seconds(f[bridgeTime]), seconds(f[writeTime]),
			seconds(f[wallTime]), atMost(f[wallTime]/gds[wallTime], target, ratio), count(f["written"]), megabytes(f[peakMB]))
	}
	row("first tag", first, firstTagTime)
	row("tag again", again, againTagTime)
	return t
}

// onServer gives a suite a server with GDS that holds an LFR graph as (:Person {id})-[:KNOWS]->(:Person).
// The style is one of those that graphs.py knows for tables.
func onServer(style string, suite func(*bench, context.Context, *neo4jtest.Server) error) func(*bench, context.Context) error {
	return func(b *bench, ctx context.Context) (err error) {
		g, err := b.lfr(ctx, 1_000_000)
		if err != nil {
			return err
		}
		tables, err := b.generate(ctx, "tables", g, style)
		if err != nil {
			return err
		}
		log.Print("neo4j: importing the graph and starting the server")
		server, err := neo4jtest.Start(ctx, neo4jtest.Options{Benchmark: true, GDS: true, Import: []string{
			"--id-type=integer", "--nodes=Person=" + tables.file("nodes.csv"), "--relationships=KNOWS=" + tables.file("edges.csv"),
		}})
		if err != nil {
			return err
		}
		defer func() { err = errors.Join(err, server.Close()) }()
		if err := statement(server, "CREATE CONSTRAINT FOR (n:Person) REQUIRE n.id IS UNIQUE").run(ctx); err != nil {
			return err
		}
		return suite(b, ctx, server)
	}
}

// tag tags the graph of onServer.
func (b *bench) tag(server *neo4jtest.Server, flags ...any) task {
	args := []any{"tag", "--label", "Person", "--type", "KNOWS", "--key", "id", "--threads", b.threads, "--json"}
	return b.commtagWith(server.Env(), append(args, flags...)...)
}

func (b *bench) untag(server *neo4jtest.Server) task {
	return b.commtagWith(server.Env(), "untag", "--label", "Person")
}

// A projection is the Cypher that makes GDS's graph 'g', and any more settings for its label propagation.
type projection struct{ cypher, settings string }

var wholeProjection = projection{cypher: `CALL gds.graph.project('g', 'Person', {KNOWS: {orientation: 'UNDIRECTED'}},
	{readConcurrency: $threads}) YIELD nodeCount RETURN nodeCount`}

// gds projects the graph, then propagates labels and writes them.
func (b *bench) gds(server *neo4jtest.Server, p projection) task {
	threads := map[string]any{"threads": b.threads}
	return func(ctx context.Context) (figures, error) {
		start := time.Now()
		if _, err := server.Query(ctx, p.cypher, threads); err != nil {
			return nil, err
		}
		f := figures{readTime: time.Since(start).Seconds()}
		rows, err := server.Query(ctx, `CALL gds.labelPropagation.write('g', {writeProperty: 'gds', concurrency: $threads`+p.settings+`})
			YIELD computeMillis, writeMillis, nodePropertiesWritten
			RETURN {seconds: {detect: computeMillis / 1000.0, write: writeMillis / 1000.0},
				written: toFloat(nodePropertiesWritten)} AS summary`, threads)
		if err != nil {
			return nil, err
		}
		f[wallTime] = time.Since(start).Seconds()
		f.collect("", rows[0]["summary"].(map[string]any))
		return f, statement(server, "CALL gds.graph.drop('g') YIELD graphName RETURN graphName").run(ctx)
	}
}

func removeGDSProperty(server *neo4jtest.Server) task {
	return statement(server, "MATCH (n:Person) CALL (n) { REMOVE n.gds } IN TRANSACTIONS OF 50000 ROWS")
}

func statement(server *neo4jtest.Server, cypher string) task {
	return func(ctx context.Context) (figures, error) {
		_, err := server.Query(ctx, cypher, nil)
		return nil, err
	}
}

// A gdsStep is a statement, and the figure to which its time is added.
type gdsStep struct{ figure, cypher string }

// inGDS times the steps, and then drops their projection, g.
func (b *bench) inGDS(server *neo4jtest.Server, steps []gdsStep) task {
	return func(ctx context.Context) (figures, error) {
		f := figures{}
		for _, step := range steps {
			start := time.Now()
			if _, err := server.Query(ctx, step.cypher, map[string]any{"threads": b.threads}); err != nil {
				return nil, err
			}
			took := time.Since(start).Seconds()
			f[step.figure] += took
			f[wallTime] += took
		}
		return f, statement(server, "CALL gds.graph.drop('g') YIELD graphName RETURN graphName").run(ctx)
	}
}
