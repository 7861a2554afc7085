package main

import (
	"context"
	"fmt"
	"log"
	"math/rand/v2"
	"os"
	"path/filepath"
	"slices"

	"github.com/commtag/commtag/algo"
	"github.com/commtag/commtag/connector"
	"github.com/commtag/commtag/graph"
	"github.com/commtag/commtag/internal/testenv/neo4jtest"
	"github.com/commtag/commtag/tools/internal/must"
)

// A few loads stand for each day's, and the minutely job runs after each.
const monthDays, loadsInADay = 30, 3

// The share of the nodes that is there on the first night, and the shares that a load deletes and strips of their tags.
const presentAtFirst, deletedByALoad, wipedByALoad = 0.3, 0.001, 0.005

var monthGraphs = []string{"real/cora.cites", "hard/java-classes.edges.gz", "real/PGP.net"}

// monthJobs are those of docs/guides/knowledge-graph.md, with the guards of nightly.md too.
const monthJobs = `jobs:
  - name: nightly
    source: &entities {labels: [Entity], types: [RELATED]}
    detect: {levels: true}
    write: {community_nodes: true, wait: true}
    guard: {max_changed: 0.3, max_lost: 0.3, max_largest: 0.8}
  - name: minutely
    source: *entities
    detect: {levels: true}
    write: {community_nodes: true, wait: true, only_new: true}
    guard: {max_lost: 0.3}
`

func (b *bench) month(ctx context.Context) {
	subjects := b.realSubjects(ctx, monthGraphs)
	if subjects == nil {
		subjects = []subject{plantedSubject(ctx, lastingPlanted[0])}
	}
	config := filepath.Join(b.scratch, "month.yaml")
	must.Do(os.WriteFile(config, []byte(monthJobs), 0o600))
	server := b.startServer(ctx, neo4jtest.Options{})
	job := func(name string) task {
		return b.commtagOn(server, "run", name, "-c", config, "--threads", b.threads, "--json")
	}

	t := newTable(fmt.Sprintf("%d days of the minutely and nightly jobs on Neo4j %s, against a fresh run at the end", monthDays, server.Version),
		"graph", "modularity behind", "communities in the giant component", "at the top level", "moved in a night", "runs stopped by a guard")
	for _, s := range subjects {
		log.Print("month: ", s.name)
		m := &month{loader: newLoader(server, s.g), nightly: job("nightly"), minutely: job("minutely")}
		m.pass(ctx)
		modularity, communities, atTop := m.judge(ctx, b.threads)
		t.add(s.name, modularity, communities, atTop, atMost(m.moved, movedInAStep, percent), atMost(float64(m.stopped), 0, count))
	}
	fmt.Println(t)
}

// A month is one graph's history under the two jobs.
type month struct {
	*loader
	nightly, minutely task
	moved             float64 // the mean share of the nodes, in a night
	stopped           int
}

func (m *month) pass(ctx context.Context) {
	m.start(ctx)
	m.run(ctx, m.nightly)
	const loads = monthDays * loadsInADay
	for i := 1; i <= loads; i++ {
		m.load(ctx, presentAtFirst+(1-presentAtFirst)*float64(i)/loads)
		m.run(ctx, m.minutely)
		if i%loadsInADay > 0 {
			continue
		}
		night := m.run(ctx, m.nightly)
		m.moved += night["changes.moved"] / max(1, night["nodes"]) / monthDays
	}
}

// run counts a run that a guard stops, and lets the month go on.
func (m *month) run(ctx context.Context, job task) (f figures) {
	const stoppedByAGuard = 4
	err := must.Try(func() { f = job(ctx) })
	if exitedWith(err, stoppedByAGuard) {
		log.Print(err)
		m.stopped++
		return nil
	}
	must.Do(err)
	return f
}

// judge compares what is stored with a fresh run.
func (m *month) judge(ctx context.Context, threads int) (modularity, communities, atTop string) {
	db := must.Get(connector.Open(ctx, connector.Config{URI: m.server.URI, User: m.server.User, Password: m.server.Password}))
	defer db.Close()
	entities := connector.Selection{Labels: []string{"Entity"}, Types: []string{"RELATED"}}
	pulled := must.Get(db.Pull(ctx, entities, connector.PullOptions{Properties: []string{"community", "communities"}}))
	g := pulled.Graph
	community, top := make([]int64, g.Order()), make([]int64, g.Order())
	for v := range community {
		id, tagged := pulled.Properties["community"][v].(int64)
		levels, _ := pulled.Properties["communities"][v].([]any)
		if !tagged || len(levels) == 0 {
			must.Failf("the node %s ends without tags, after guards stopped %d runs", g.Key(v), m.stopped)
		}
		community[v], top[v] = id, levels[len(levels)-1].(int64)
	}
	fresh := must.Get(algo.Detect(ctx, g, algo.Options{Levels: true, Bridges: "none", Threads: threads}))
	return againstFresh(g, community, top, fresh)
}

// A loader writes a graph into Neo4j bit by bit, in random order.
type loader struct {
	server *neo4jtest.Server
	g      *graph.Graph
	random *rand.Rand
	order  []int
	// The first written nodes of the order have been created, and the first linked have their relationships.
	written, linked int
}

func newLoader(server *neo4jtest.Server, g *graph.Graph) *loader {
	random := rand.New(rand.NewPCG(1, 0))
	return &loader{server: server, g: g, random: random, order: random.Perm(g.Order())}
}

func (l *loader) start(ctx context.Context) {
	runAll(ctx,
		statement(l.server, "MATCH (n) CALL (n) { DETACH DELETE n } IN TRANSACTIONS OF 2000 ROWS"),
		statement(l.server, "CREATE CONSTRAINT IF NOT EXISTS FOR (n:Entity) REQUIRE n.id IS UNIQUE"))
	first := int(presentAtFirst * float64(len(l.order)))
	l.advance(ctx, first, first)
}

// load brings the graph to a share of its nodes. Half of those that it writes
// get their relationships only from the next load, unless this is the last.
func (l *loader) load(ctx context.Context, share float64) {
	for _, harm := range []struct {
		share  float64
		clause string
	}{{deletedByALoad, "DETACH DELETE n"}, {wipedByALoad, "SET n = {id: n.id}"}} {
		spared := func(int) bool { return l.random.Float64() >= harm.share }
		ids := slices.DeleteFunc(slices.Clone(l.order[:l.written]), spared)
		must.Get(l.server.Query(ctx, "MATCH (n:Entity) WHERE n.id IN $ids "+harm.clause, map[string]any{"ids": ids}))
	}
	written := int(share*float64(len(l.order)) + 0.5)
	linked := (l.written + written) / 2
	if written == len(l.order) {
		linked = written
	}
	l.advance(ctx, written, linked)
}

// advance creates nodes and relationships. Those to a deleted node find no end, and are left out.
func (l *loader) advance(ctx context.Context, written, linked int) {
	must.Get(l.server.Query(ctx, "UNWIND $ids AS id CREATE (:Entity {id: id})", map[string]any{"ids": l.order[l.written:written]}))
	isLinked, edges := make([]bool, len(l.order)), [][]int{}
	for i, v := range l.order[:linked] {
		for _, w := range l.g.Neighbors(v) {
			if i >= l.linked && isLinked[w] {
				edges = append(edges, []int{v, int(w)})
			}
		}
		isLinked[v] = true
	}
	l.written, l.linked = written, linked
	must.Get(l.server.Query(ctx, "UNWIND $edges AS e MATCH (a:Entity {id: e[0]}), (b:Entity {id: e[1]}) CREATE (a)-[:RELATED]->(b)",
		map[string]any{"edges": edges}))
}
