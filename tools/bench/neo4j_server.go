package main

import (
	"context"
	"log"
	"time"

	"github.com/commtag/commtag/internal/testenv/neo4jtest"
	"github.com/commtag/commtag/tools/internal/must"
)

// startServer starts a Neo4j that is closed when the suite ends.
func (b *bench) startServer(ctx context.Context, opt neo4jtest.Options) *neo4jtest.Server {
	server := must.Get(neo4jtest.Start(ctx, opt))
	b.servers = append(b.servers, server)
	return server
}

// startGDS starts one with GDS, and gives the arguments to neo4j-admin's import.
func (b *bench) startGDS(ctx context.Context, imports ...string) *neo4jtest.Server {
	log.Print("neo4j: importing the graph and starting the server")
	return b.startServer(ctx, neo4jtest.Options{Benchmark: true, GDS: true, Import: imports})
}

// startPersons starts one with GDS that holds two tables as (:Person {id})-[:KNOWS]->(:Person).
func (b *bench) startPersons(ctx context.Context, nodes, edges string) *neo4jtest.Server {
	server := b.startGDS(ctx, "--id-type=integer", "--nodes=Person="+nodes, "--relationships=KNOWS="+edges)
	statement(server, "CREATE CONSTRAINT FOR (n:Person) REQUIRE n.id IS UNIQUE")(ctx)
	return server
}

// onServer gives a suite an LFR graph of Persons. The style is one of those that graphs.py knows for tables.
func onServer(style string, suite func(*bench, context.Context, *neo4jtest.Server)) func(*bench, context.Context) {
	return func(b *bench, ctx context.Context) {
		tables := b.generate(ctx, "tables", b.lfr(ctx, 1_000_000), style)
		suite(b, ctx, b.startPersons(ctx, tables.file("nodes.csv"), tables.file("edges.csv")))
	}
}

// alternateWarm is alternate after a round that is not measured.
func (b *bench) alternateWarm(ctx context.Context, title string, tasks ...task) []figures {
	log.Print(title, ": warming the server")
	runAll(ctx, tasks...)
	return b.alternate(ctx, title, tasks...)
}

func (b *bench) commtagOn(server *neo4jtest.Server, args ...any) task {
	return b.commtagAt(checkout, server.Env(), args...)
}

// tag tags the Persons.
func (b *bench) tag(server *neo4jtest.Server, flags ...any) task {
	args := []any{"tag", "--label", "Person", "--type", "KNOWS", "--key", "id", "--threads", b.threads, "--json"}
	return b.commtagOn(server, append(args, flags...)...)
}

func (b *bench) untag(server *neo4jtest.Server) task {
	return b.commtagOn(server, "untag", "--label", "Person")
}

// A projection is the Cypher that makes GDS's graph 'g', and any more settings for its label propagation.
type projection struct{ cypher, settings string }

var wholeProjection = projection{cypher: `CALL gds.graph.project('g', 'Person', {KNOWS: {orientation: 'UNDIRECTED'}},
	{readConcurrency: $threads}) YIELD nodeCount RETURN nodeCount`}

// gds projects the graph, then propagates labels and writes them.
func (b *bench) gds(server *neo4jtest.Server, p projection) task {
	threads := map[string]any{"threads": b.threads}
	return func(ctx context.Context) figures {
		start := time.Now()
		must.Get(server.Query(ctx, p.cypher, threads))
		f := figures{readTime: time.Since(start).Seconds()}
		rows := must.Get(server.Query(ctx, `CALL gds.labelPropagation.write('g', {writeProperty: 'gds', concurrency: $threads`+p.settings+`})
			YIELD computeMillis, writeMillis, nodePropertiesWritten
			RETURN {seconds: {detect: computeMillis / 1000.0, write: writeMillis / 1000.0},
				written: toFloat(nodePropertiesWritten)} AS summary`, threads))
		f[wallTime] = time.Since(start).Seconds()
		f.collect("", rows[0]["summary"].(map[string]any))
		statement(server, dropProjection)(ctx)
		return f
	}
}

func removeGDSProperty(server *neo4jtest.Server) task {
	return statement(server, "MATCH (n:Person) CALL (n) { REMOVE n.gds } IN TRANSACTIONS OF 50000 ROWS")
}

func statement(server *neo4jtest.Server, cypher string) task {
	return func(ctx context.Context) figures {
		must.Get(server.Query(ctx, cypher, nil))
		return nil
	}
}

const dropProjection = "CALL gds.graph.drop('g') YIELD graphName RETURN graphName"

// A step is a statement, and the figure to which its time is added.
type step struct{ figure, cypher string }

func timeSteps(ctx context.Context, server *neo4jtest.Server, steps []step, params map[string]any) figures {
	f := figures{}
	for _, step := range steps {
		start := time.Now()
		must.Get(server.Query(ctx, step.cypher, params))
		took := time.Since(start).Seconds()
		f[step.figure] += took
		f[wallTime] += took
	}
	return f
}

// inGDS times the steps, and then drops their projection, g.
func (b *bench) inGDS(server *neo4jtest.Server, steps []step) task {
	return func(ctx context.Context) figures {
		f := timeSteps(ctx, server, steps, map[string]any{"threads": b.threads})
		statement(server, dropProjection)(ctx)
		return f
	}
}
