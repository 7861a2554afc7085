//go:build unix

package soak_test

import (
	"fmt"
	"maps"
	"math/rand/v2"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/commtag/commtag/connector"
	"github.com/commtag/commtag/internal/testenv/neo4jtest"
)

// A world is the user's data: a graph of loose groups, with values that commtag
// must leave alone. It keeps its own copy, to compare the database with.
type world struct {
	*testing.T
	server *neo4jtest.Server
	random *rand.Rand

	groups [][]int // of the nodes' ids
	edges  map[[2]int]bool
	loaded map[int]bool // the nodes that came from a file, and so have no note
	nextID int
}

func newWorld(t *testing.T, server *neo4jtest.Server, random *rand.Rand, groups int) *world {
	w := &world{T: t, server: server, random: random, edges: map[[2]int]bool{}, loaded: map[int]bool{}}
	// Without a constraint, only commtag's own care keeps a load from duplicating nodes.
	w.write([]string{"CREATE INDEX FOR (n:P) ON n.id", "CREATE CONSTRAINT FOR (n:P) REQUIRE n.id IS UNIQUE"}[random.IntN(2)], nil)
	w.write("CALL db.awaitIndexes()", nil)
	w.write("UNWIND range(0, 4) AS i CREATE (:Other {community: 900000 + i, bridge: 'theirs'})-[:IN_COMMUNITY]->(:Community {id: i})", nil)
	w.create(w.invent(groups, 0))
	return w
}

// write repeats a statement that loses a deadlock with commtag, as any client would.
func (w *world) write(cypher string, params map[string]any) {
	w.Helper()
	_, err := w.server.Query(w.Context(), cypher, params)
	for tries := 0; connector.Retryable(err) && tries < 20; tries++ {
		_, err = w.server.Query(w.Context(), cypher, params)
	}
	if err != nil {
		w.Fatalf("%s: %v", cypher, err)
	}
}

func (w *world) anyGroup() *[]int      { return &w.groups[w.random.IntN(len(w.groups))] }
func (w *world) anyOf(group []int) int { return group[w.random.IntN(len(group))] }

// invent adds new groups, and new members of any groups, to the world's own copy.
func (w *world) invent(groups, members int) (nodes []int, edges [][]int) {
	join := func(group *[]int) {
		id := w.nextID
		w.nextID++
		for i := 0; i < 4 && len(*group) > 0; i++ {
			others := *group
			if far := *w.anyGroup(); w.random.IntN(5) == 0 && len(far) > 0 {
				others = far
			}
			edges = w.link(edges, id, w.anyOf(others))
		}
		*group, nodes = append(*group, id), append(nodes, id)
	}
	for range groups {
		w.groups = append(w.groups, nil)
		for range 6 + w.random.IntN(18) {
			join(&w.groups[len(w.groups)-1])
		}
	}
	for range members {
		join(w.anyGroup())
	}
	return nodes, edges
}

// link appends an edge to edges, if the world did not have it.
func (w *world) link(edges [][]int, a, b int) [][]int {
	edge := [2]int{min(a, b), max(a, b)}
	if a == b || w.edges[edge] {
		return edges
	}
	w.edges[edge] = true
	return append(edges, edge[:])
}

func (w *world) create(nodes []int, edges [][]int) {
	w.write(`CALL () { UNWIND $nodes AS id CREATE (:P {id: id, note: 'about ' + id}) }
		UNWIND $edges AS e MATCH (a:P {id: e[0]}), (b:P {id: e[1]}) CREATE (a)-[:T]->(b)`, map[string]any{"nodes": nodes, "edges": edges})
}

// grow only adds nodes.
func (w *world) grow() { w.create(w.invent(w.random.IntN(2), 1+w.random.IntN(20))) }

// change makes communities shrink, merge, vanish and appear.
func (w *world) change() {
	var gone []int
	for range 1 + w.random.IntN(10) {
		if group := w.anyGroup(); len(*group) > 1 {
			i := w.random.IntN(len(*group))
			gone, *group = append(gone, (*group)[i]), slices.Delete(*group, i, i+1)
		}
	}
	if w.random.IntN(3) == 0 {
		i := w.random.IntN(len(w.groups))
		gone, w.groups = append(gone, w.groups[i]...), slices.Delete(w.groups, i, i+1)
	}
	maps.DeleteFunc(w.edges, func(e [2]int, _ bool) bool { return slices.Contains(gone, e[0]) || slices.Contains(gone, e[1]) })
	w.write("MATCH (n:P) WHERE n.id IN $gone DETACH DELETE n", map[string]any{"gone": gone})

	nodes, edges := w.invent(w.random.IntN(2), w.random.IntN(10))
	a, b := *w.anyGroup(), *w.anyGroup()
	for range 5 * len(a) {
		edges = w.link(edges, w.anyOf(a), w.anyOf(b))
	}
	w.create(nodes, edges)
}

// wipeTags does as a reload would, which may or may not keep the memberships.
func (w *world) wipeTags() {
	w.write("MATCH (n:P) REMOVE n.community, n.bridge, n.bridgeTo, n.communities", nil)
	if w.random.IntN(2) == 0 {
		w.write("MATCH (:P)-[r:IN_COMMUNITY]->() DELETE r", nil)
	}
}

// fileToLoad returns an edge list with new nodes, which the database should hold after the round.
func (w *world) fileToLoad() string {
	nodes, edges := w.invent(3, 30)
	var text strings.Builder
	for _, id := range nodes {
		w.loaded[id] = true
	}
	for _, e := range edges {
		fmt.Fprintln(&text, e[0], e[1])
	}
	// An edge list cannot hold a node without edges.
	for _, id := range nodes {
		if !slices.ContainsFunc(edges, func(e []int) bool { return slices.Contains(e, id) }) {
			w.write("CREATE (:P {id: $id})", map[string]any{"id": id})
		}
	}
	path := filepath.Join(w.TempDir(), "edges.txt")
	if err := os.WriteFile(path, []byte(text.String()), 0o600); err != nil {
		w.Fatal(err)
	}
	return path
}

// tags returns all that commtag stores on the nodes, as text to compare.
func (w *world) tags() string {
	return fmt.Sprint(w.server.Value(w, `MATCH (n:P|__CommtagCommunity) WITH n ORDER BY n:P, n.id, elementId(n)
		RETURN collect([n.id, n.community, n.bridge, n.bridgeTo, n.communities, n.size, n.fingerprint, n.retiredAt, COUNT { (n)-->() }])`, nil))
}

// check fails if any of the user's data is lost, changed or duplicated.
func (w *world) check() {
	w.Helper()
	var nodes, notes, idSum, edgeSum int
	for _, id := range slices.Concat(w.groups...) {
		if nodes, idSum = nodes+1, idSum+id; !w.loaded[id] {
			notes++
		}
	}
	for e := range w.edges {
		edgeSum += e[0] * (e[1] + 1)
	}
	for _, c := range []struct {
		what, cypher string
		want         []int
	}{
		{"nodes, notes and the sum of ids", "MATCH (n:P) RETURN [count(n), count(CASE n.note WHEN 'about ' + n.id THEN 1 END), sum(n.id)]", []int{nodes, notes, idSum}},
		{"relationships and their checksum", "MATCH (a)-[:T]->(b) RETURN [count(*), sum(a.id * (b.id + 1))]", []int{len(w.edges), edgeSum}},
		{"foreign values", `MATCH (o:Other {bridge: 'theirs'})-[:IN_COMMUNITY]->(c:Community&!__CommtagCommunity)
			WHERE o.community = 900000 + c.id AND size(keys(o)) = 2 AND size(keys(c)) = 1 RETURN [count(*)]`, []int{5}},
	} {
		if got := w.server.Value(w, c.cypher, nil); fmt.Sprint(got) != fmt.Sprint(c.want) {
			w.Fatalf("%s: got %v, want %v", c.what, got, c.want)
		}
	}
}
