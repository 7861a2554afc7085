package main

import (
	"context"
	"fmt"

	"github.com/commtag/commtag/internal/testenv/neo4jtest"
)

// The targets: the time after reading as a multiple of that of the edges alone, and the peak memory in MB.
const similarTime, similarPeak = 5, 3000

// embeddings returns a table with an embedding for each node of an LFR graph, in a form that attributed.py knows.
func (b *bench) embeddings(ctx context.Context, g dataset, length int, form, extension string) string {
	return cachedFile(fmt.Sprintf("%s-embeddings-%d.%s", g.name(), length, extension), func(path string) {
		b.script("attributed.py", form, path, g, length)(ctx)
	})
}

func (b *bench) similarScale(ctx context.Context) {
	t := newTable("Embeddings of 384 numbers", "nodes", "edges", "edges alone, once read", "read", "link", "once read",
		"of the edges alone", "growth per node", "peak", "NMI")
	onceRead := func(f figures) float64 { return f[wallTime] - f[readTime] }
	perNode := 0.0
	for _, nodes := range []int{100_000, 1_000_000} {
		g := b.lfr(ctx, nodes)
		table := b.embeddings(ctx, g, 384, "parquet", "parquet")
		linked := b.detection(g.edges(), "--nodes", table, "--similar-by", "embedding", "-o", b.nodeTable())
		scoring := b.commtag("score", g.edges(), "--communities", b.nodeTable(), "--truth", g.truth(), "--json")
		runs := b.alternate(ctx, "embeddings", b.detection(g.edges(), "-o", b.nodeTable()), linked.scored(scoring))
		plain, f := runs[0], runs[1]
		multiple, growth := atMostIf(perNode > 0, onceRead(f)/onceRead(plain), similarTime, ratio), ""
		if perNode > 0 {
			growth = atMost(onceRead(f)/f["nodes"]/perNode, growthTarget, ratio)
		}
		perNode = onceRead(f) / f["nodes"]
		t.add(count(plain["nodes"]), count(plain["edges"]), seconds(onceRead(plain)), seconds(f[readTime]), seconds(f[linkTime]),
			seconds(onceRead(f)), multiple, growth, atMost(f[peakMB], similarPeak, megabytes), score(f["truth.nmi"]))
	}
	fmt.Println(t)
}

func (b *bench) similarNeo4j(ctx context.Context) {
	g := b.lfr(ctx, 100_000)
	tables := b.generate(ctx, "tables", g, "plain")
	nodes := b.embeddings(ctx, g, 1536, "neo4j", "csv")
	server := b.startPersons(ctx, nodes, tables.file("edges.csv"))
	ours := b.tag(server, "--similar-by", "embedding")
	agreement := func(property string) task {
		return b.commtagOn(server, "score", server.URI, "--label", "Person", "--key", "id",
			"--communities", property, "--truth", g.truth(), "--json")
	}
	// GDS's search takes too long to run once more, so only the reading and writing are warmed.
	runAll(ctx, ours, b.untag(server))
	runs := b.alternate(ctx, "neo4j", b.gdsSimilar(server).scored(agreement("gds")), ours.scored(agreement("community")),
		b.untag(server), removeGDSProperty(server))
	t := newTable(fmt.Sprintf("Neo4j %s: %.0f nodes with embeddings of 1,536 numbers", server.Version, runs[1]["nodes"]),
		"program", "project or pull", "nearest neighbours", "detect", "write", "total", "NMI", "client's peak")
	for i, name := range []string{"GDS: KNN and Leiden", "tag --similar-by"} {
		f, peak := runs[i], ""
		if i > 0 {
			peak = megabytes(f[peakMB])
		}
		t.add(name, seconds(f[readTime]), seconds(f[linkTime]), seconds(f[detectTime]), seconds(f[writeTime]), seconds(f[wallTime]),
			score(f["truth.nmi"]), peak)
	}
	fmt.Println(t)
}

// gdsSimilar adds each node's ten nearest neighbours to the projection, and runs Leiden on both types.
func (b *bench) gdsSimilar(server *neo4jtest.Server) task {
	return b.inGDS(server, []step{
		{readTime, `CALL gds.graph.project('g', {Person: {properties: 'embedding'}},
			{KNOWS: {orientation: 'UNDIRECTED', properties: {score: {property: '*', aggregation: 'COUNT'}}}},
			{readConcurrency: $threads})
			YIELD nodeCount RETURN nodeCount`},
		{linkTime, `CALL gds.knn.mutate('g', {nodeProperties: {embedding: 'COSINE'}, topK: 10, concurrency: $threads,
			mutateRelationshipType: 'NEAR', mutateProperty: 'score'}) YIELD nodesCompared RETURN nodesCompared`},
		{linkTime, `CALL gds.graph.relationships.toUndirected('g', {relationshipType: 'NEAR', mutateRelationshipType: 'ALIKE',
			concurrency: $threads}) YIELD relationshipsWritten RETURN relationshipsWritten`},
		{detectTime, `CALL gds.leiden.mutate('g', {relationshipTypes: ['KNOWS', 'ALIKE'], relationshipWeightProperty: 'score',
			mutateProperty: 'gds', concurrency: $threads}) YIELD communityCount RETURN communityCount`},
		{writeTime, `CALL gds.graph.nodeProperties.write('g', ['gds'], ['*'], {writeConcurrency: $threads})
			YIELD propertiesWritten RETURN propertiesWritten`},
	})
}
