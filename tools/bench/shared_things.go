package main

import (
	"bufio"
	"bytes"
	"context"
	"errors"
	"fmt"
	"math/rand/v2"
	"os"
	"time"

	"github.com/commtag/commtag/internal/testenv/neo4jtest"
	"github.com/commtag/commtag/tools/internal/must"
)

// The targets for --via: the peak memory at ten million edges, and its share of the time that GDS takes.
const viaMemoryMB, viaTime = 4000, 0.2

const ordersEach = 10

// orders generates customers in segments of 500, each segment with 100 products of which a few are
// popular. One order in five goes to any segment. With hub, each customer's first is of one product.
func orders(customers int, hub bool) dataset {
	const segmentSize, productsEach, stray = 500, 100, 0.2
	return cached(fmt.Sprintf("orders-%d-%t", customers, hub), func(d dataset) {
		rng := rand.New(rand.NewPCG(uint64(customers), 25))
		segments := max(customers/segmentSize, 2)
		texts := map[string]*bytes.Buffer{}
		start := func(name, header string) *bytes.Buffer {
			texts[name] = bytes.NewBufferString(header + "\n")
			return texts[name]
		}
		start("bought-header.csv", ":START_ID(Customer),:END_ID(Product),at:date")
		truth, nodes := start("truth.csv", "node,community"), start("customers.csv", "id:ID(Customer)")
		products := start("products.csv", ":ID(Product)")
		for p := range segments*productsEach + 1 {
			fmt.Fprintf(products, "p%d\n", p)
		}
		// The orders go straight to the file: this process's peak memory is a floor under its children's.
		file := must.Get(os.Create(d.file("orders.csv")))
		rows := bufio.NewWriter(file)
		for c := range customers {
			own := rng.IntN(segments)
			fmt.Fprintf(truth, "c%d,%d\n", c, own)
			fmt.Fprintf(nodes, "c%d\n", c)
			for i := range ordersEach {
				segment := own
				if rng.Float64() < stray {
					segment = rng.IntN(segments)
				}
				product := 1 + segment*productsEach + int(productsEach*rng.Float64()*rng.Float64())
				if hub && i == 0 {
					product = 0
				}
				at := time.Date(2026, 1, 1+rng.IntN(365), 0, 0, 0, 0, time.UTC)
				fmt.Fprintf(rows, "c%d,p%d,%s\n", c, product, at.Format(time.DateOnly))
			}
		}
		must.Do(errors.Join(rows.Flush(), file.Close()))
		for name, text := range texts {
			must.Do(os.WriteFile(d.file(name), text.Bytes(), 0o644))
		}
	})
}

func (b *bench) sharedThings(ctx context.Context) {
	customers := b.scaled(100_000, 1000)
	for _, hub := range []bool{false, true} {
		var tasks []task
		for _, n := range []int{customers, 10 * customers} {
			d := orders(n, hub)
			tasks = append(tasks, b.detection(d.file("orders.csv"), "--via", "*", "--time", 3, "--half-life", "180d", "-o", b.nodeTable()))
		}
		runs := b.alternate(ctx, "via", tasks...)
		fmt.Println(viaGrowth(runs[0], runs[1], hub))
	}
}

func viaGrowth(small, large figures, hub bool) *table {
	title := "Ten times the edges to shared things"
	if hub {
		title += ", one of which every node has"
	}
	const edges = "links.edges"
	t := newTable(title, "", count(small[edges])+" edges", count(large[edges])+" edges", "growth per edge")
	row := func(name, figure string, format, formatLarge func(float64) string) {
		growth := large[figure] / large[edges] / (small[figure] / small[edges])
		t.add(name, format(small[figure]), formatLarge(large[figure]), atMost(growth, growthTarget, ratio))
	}
	row("links", "links.links_made", count, count)
	row("linking", linkTime, seconds, seconds)
	for _, phase := range phases {
		row(phase.name, phase.figure, seconds, seconds)
	}
	row("peak memory", peakMB, megabytes, func(peak float64) string { return atMost(peak, viaMemoryMB, megabytes) })
	return t
}

// viaBesideGDS gives both programs the same unweighted orders, and scores what each has stored.
func (b *bench) viaBesideGDS(ctx context.Context) {
	d := orders(b.scaled(50_000, 1000), false) // GDS compares all pairs
	server := b.startGDS(ctx, "--nodes=Customer="+d.file("customers.csv"), "--nodes=Product="+d.file("products.csv"),
		"--relationships=BOUGHT="+d.file("bought-header.csv")+","+d.file("orders.csv"))

	onCustomers := func(args ...any) task {
		return b.commtagOn(server, append(args, "--label", "Customer", "--key", "id", "--via", "BOUGHT", "--json")...)
	}
	scoreOf := func(property string) task {
		return onCustomers("score", server.URI, "--communities", property, "--truth", d.truth())
	}
	tasks := []task{
		b.similarityAndLeiden(server).scored(scoreOf("gds")), onCustomers("tag", "--threads", b.threads).scored(scoreOf("community")),
		b.commtagOn(server, "untag", "--label", "Customer"),
		statement(server, "MATCH (n:Customer) CALL (n) { REMOVE n.gds } IN TRANSACTIONS OF 50000 ROWS"),
	}
	runs := b.alternateWarm(ctx, "via-gds", tasks...)
	gds, own := runs[0], runs[1]
	t := newTable(fmt.Sprintf("Neo4j %s, warm: %.0f customers and %.0f orders", server.Version, own["nodes"], own["links.edges"]),
		"program", "project or pull", "link", "detect and write", "total", "of GDS's time", "AMI")
	row := func(name string, f figures, share string) {
		rest := f[wallTime] - f[readTime] - f[linkTime]
		t.add(name, seconds(f[readTime]), seconds(f[linkTime]), seconds(rest), seconds(f[wallTime]), share, score(f["truth.ami"]))
	}
	row("GDS node similarity and Leiden", gds, ratio(1))
	row("tag --via", own, atMost(own[wallTime]/gds[wallTime], viaTime, ratio))
	fmt.Println(t)
}

// similarityAndLeiden is GDS's way, on its defaults: each customer's ten most similar by Jaccard, and Leiden on those links.
func (b *bench) similarityAndLeiden(server *neo4jtest.Server) task {
	return b.inGDS(server, []step{
		{readTime, `CALL gds.graph.project('g', ['Customer', 'Product'], {BOUGHT: {aggregation: 'SINGLE'}}, {readConcurrency: $threads})
			YIELD nodeCount RETURN nodeCount`},
		{linkTime, `CALL gds.nodeSimilarity.mutate('g', {mutateRelationshipType: 'LIKE', mutateProperty: 'score', concurrency: $threads})
			YIELD nodesCompared RETURN nodesCompared`},
		{linkTime, `CALL gds.graph.relationships.toUndirected('g',
			{relationshipType: 'LIKE', mutateRelationshipType: 'ALIKE', concurrency: $threads}) YIELD mutateMillis RETURN mutateMillis`},
		{detectTime, `CALL gds.leiden.write('g', {nodeLabels: ['Customer'], relationshipTypes: ['ALIKE'], relationshipWeightProperty: 'score',
			writeProperty: 'gds', concurrency: $threads}) YIELD communityCount RETURN communityCount`},
	})
}
