package neo4j_test

import (
	"fmt"
	"slices"
	"testing"

	"github.com/commtag/commtag/connector"
	"github.com/commtag/commtag/graph"
	"github.com/commtag/commtag/internal/testenv/neo4jtest"
	"github.com/commtag/commtag/internal/testenv/proxy"
	"github.com/commtag/commtag/writeback"
)

// Text that only the statements of one way to read relationships have.
const (
	inStoreOrder = "IN range($__first, $__last)"
	byNode       = "UNWIND $__ids AS i MATCH (a)-[r"
)

// The hub's relationship to the leaf with the id i weighs i.
const hubLeaves = 50_000

// This test has a server of its own, for two reasons. Only on a new one are the
// relationships' ids known. And here a transaction may hold so little that the
// scan of the nodes, the batch with the hub, the hub by itself, the query and
// the writes are all too large.
func TestAHubOnANewServerWithLittleMemory(t *testing.T) {
	if testing.Short() {
		t.Skip("needs a Neo4j server, which -short does not start")
	}
	s, err := neo4jtest.Start(t.Context(), neo4jtest.Options{Settings: map[string]string{"db.memory.transaction.max": "3m"}})
	if err != nil {
		t.Fatal(err)
	}
	defer s.Close()
	l := libraryOn(t, s, "CREATE (:Person:Hub {id: 0})", fmt.Sprintf(`MATCH (hub:Hub) UNWIND range(1, %d) AS i
		CALL (hub, i) { CREATE (hub)-[:KNOWS {weight: i}]->(:Person {id: i}) } IN TRANSACTIONS OF 500 ROWS`, hubLeaves),
		"MATCH (hub:Hub) CREATE (hub)-[:OTHER]->(hub), (hub)-[:KNOWS]->(:Firm)")
	_, err = l.db.Read(t.Context(), "MATCH (:Hub)-[r]->(b) RETURN collect(id(b)), collect(r.weight)", nil)
	mustMention(t, err, "short of memory")

	t.Run("in store order", func(t *testing.T) { l.pullHub(t, 0, inStoreOrder) })
	t.Run("while a new type comes and goes", l.pullBesideNewType)
	t.Run("by query", func(t *testing.T) {
		query := connector.Selection{Query: "MATCH (source:Hub)-[r:KNOWS]->(target:Person) RETURN source, target, r.weight AS weight", Key: "id"}
		wantHub(t, l.pull(t, query, connector.PullOptions{}), 0)
	})
	t.Run("by query, with types and times", func(t *testing.T) {
		query := connector.Selection{Key: "id", Time: "at", Query: `MATCH (source:Hub)-[r:KNOWS]->(target:Person)
			RETURN source, target, r.weight AS weight, toString(r.weight % 2) AS type, datetime({epochMillis: r.weight}) AS at`}
		pulled := l.pull(t, query, connector.PullOptions{})
		wantHub(t, pulled, 0)
		table := pulled.EdgeTable
		for i, leaf := range table.Target {
			if kind := table.Types[table.Type[i]]; kind != fmt.Sprint(leaf%2) || table.Time[i] != int64(leaf) {
				t.Fatalf("the edge to %d has the type %q and the time %d", leaf, kind, table.Time[i])
			}
		}
	})
	t.Run("export", func(t *testing.T) {
		doc, _, err := l.db.Export(t.Context(), people("KNOWS"), connector.ExportOptions{})
		if err != nil {
			t.Fatal(err)
		}
		want := make([]graph.Edge, hubLeaves)
		for i := range want {
			want[i] = link(0, i+1, "weight", int64(i+1))
		}
		if fmt.Sprint(doc.Edges) != fmt.Sprint(want) {
			t.Errorf("got %d edges, which are not the hub's", len(doc.Edges))
		}
	})
	t.Run("tag", func(t *testing.T) {
		mustCount(t, l.tag(t, people("KNOWS"), byDefault, writeback.Options{}), hubLeaves+1, 0, 0)
	})

	t.Run("by node", func(t *testing.T) {
		l.Run(t, bystanders(hubLeaves*6/10), nil)
		l.pullHub(t, 0, byNode)
		l.deleteAll(t, "(x:Bystander)", "true")
	})

	// Gaps in the ids lead the pull from its count, to its scan, to starting again by node.
	withGaps := func(deleted int, ways ...string) {
		t.Run(fmt.Sprint("with a gap up to ", deleted), func(t *testing.T) {
			l.deleteAll(t, "()-[x]->()", fmt.Sprint("1 < x.weight <= ", deleted))
			l.pullHub(t, deleted, ways...)
		})
	}
	withGaps(hubLeaves/10, inStoreOrder)
	withGaps(hubLeaves*4/10, inStoreOrder)
	withGaps(hubLeaves*8/10, inStoreOrder, byNode)
}

// pullBesideNewType selects every type that the server has ever had, which spares it a look at the types.
func (l library) pullBesideNewType(t *testing.T) {
	between := proxy.Start(t, l.Address)
	untested, checked := between.Hold(inStoreOrder+" WITH", 0), between.Hold("'TOKENS'", 1)
	through := connectAt(t, l.Server, between.Address)
	var pulled *connector.Snapshot
	done := make(chan error, 1)
	go func() {
		var err error
		pulled, err = through.Pull(t.Context(), people("KNOWS", "OTHER"), connector.PullOptions{})
		done <- err
	}()
	meanwhile := func(hold *proxy.Fault, cypher string) {
		select {
		case <-hold.Struck():
		case err := <-done:
			t.Fatalf("the pull ended before %s: %v", cypher, err)
		}
		l.Run(t, cypher, nil)
		hold.Release()
	}
	meanwhile(untested, "MATCH (a:Person {id: 1}), (b:Person {id: 2}) CREATE (a)-[:NEW]->(b)")
	meanwhile(checked, "MATCH ()-[r:NEW]->() DELETE r")
	if err := <-done; err != nil {
		t.Fatal(err)
	}
	if want := int64(hubLeaves + 1); pulled.Relationships != want {
		t.Errorf("got %d relationships, want the hub's %d", pulled.Relationships, want)
	}
}

// deleteAll deletes what pattern binds to x, in statements that need little memory.
func (l library) deleteAll(t *testing.T, pattern, condition string) {
	t.Helper()
	var ids []any
	for _, row := range l.Run(t, "MATCH "+pattern+" WHERE "+condition+" RETURN id(x) AS id", nil) {
		ids = append(ids, row["id"])
	}
	for batch := range slices.Chunk(ids, 250) {
		l.Run(t, "MATCH "+pattern+" WHERE id(x) IN $ids DELETE x", map[string]any{"ids": batch})
	}
}

// pullHub checks a pull that reads the relationships in the given ways and no
// other, and whose connection is cut once in the last of them.
func (l library) pullHub(t *testing.T, deleted int, ways ...string) {
	t.Helper()
	between := proxy.Start(t, l.Address)
	cut := between.CutReply(ways[len(ways)-1], 2000)
	used := map[string]*proxy.Fault{inStoreOrder: between.Hold(inStoreOrder, 0), byNode: between.Hold(byNode, 0)}
	for _, hold := range used {
		hold.Release()
	}
	var progress []int64
	l.db = connectAt(t, l.Server, between.Address)
	wantHub(t, l.pull(t, people("KNOWS"), connector.PullOptions{Progress: func(done, _ int64) { progress = append(progress, done) }}), deleted)

	for way, hold := range used {
		if got := happened(hold.Struck()); got != slices.Contains(ways, way) {
			t.Errorf("a statement with %q was sent: %v", way, got)
		}
	}
	if !happened(cut.Struck()) {
		t.Error("no reply was cut")
	}
	if !slices.IsSorted(progress) || progress[len(progress)-1] != hubLeaves+1 {
		t.Errorf("the progress was %v", progress)
	}
}

// wantHub expects the first leaf and those above deleted to be linked, once each.
func wantHub(t *testing.T, pulled *connector.Snapshot, deleted int) {
	t.Helper()
	want := []int32{1}
	for leaf := max(deleted, 1) + 1; leaf <= hubLeaves; leaf++ {
		want = append(want, int32(leaf))
	}
	g := pulled.Graph
	if g.Order() != hubLeaves+1 || pulled.Relationships != int64(len(want)) || !slices.Equal(g.Neighbors(0), want) {
		t.Fatalf("got %d nodes and %d relationships, want the hub's %d", g.Order(), pulled.Relationships, len(want))
	}
	if !slices.EqualFunc(want, g.Weights(0), func(leaf int32, weight float64) bool { return float64(leaf) == weight }) {
		t.Error("the weights are on the wrong edges")
	}
}
