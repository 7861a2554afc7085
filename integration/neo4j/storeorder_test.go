package neo4j_test

import (
	"slices"
	"testing"

	"github.com/commtag/commtag/connector"
	"github.com/commtag/commtag/integration/internal/neo4jtest"
)

// Only on a new server are the relationships' ids known. Deleting the lowest
// then leads the pull from its count, to its scan, to reading node by node.
func TestPullFindsRelationshipsBeyondGapsInTheirIDs(t *testing.T) {
	if testing.Short() {
		t.Skip("needs a Neo4j server, which -short does not start")
	}
	s, err := neo4jtest.Start(t.Context(), neo4jtest.Options{})
	if err != nil {
		t.Fatal(err)
	}
	defer s.Close()
	db, err := connector.Open(t.Context(), connector.Config{URI: s.URI, Password: s.Password})
	if err != nil {
		t.Fatal(err)
	}
	defer db.Close()

	const pairs = 40_000
	s.Run(t, "UNWIND range(0, $n - 1) AS i CREATE (:P {id: 2 * i})-[:T {i: i, weight: i + 1}]->(:P {id: 2 * i + 1})", map[string]any{"n": pairs})
	s.Run(t, "MATCH (a:P {id: 0}), (b:P {id: 2}) CREATE (a)-[:OTHER]->(b), (a)-[:T]->(:Q)", nil)
	for _, deleted := range []int{0, pairs / 10, pairs / 2, pairs - 100} {
		s.Run(t, "MATCH ()-[r:T]->() WHERE r.i < $n DELETE r", map[string]any{"n": deleted})
		pulled, err := db.Pull(t.Context(), connector.Selection{Labels: []string{"P"}, Types: []string{"T"}, Key: "id"}, connector.PullOptions{})
		if err != nil {
			t.Fatal(err)
		}
		if pulled.Relationships != int64(pairs-deleted) {
			t.Fatalf("less %d: pulled %d relationships", deleted, pulled.Relationships)
		}
		for i, g := deleted, pulled.Graph; i < pairs; i++ {
			if !slices.Equal(g.Neighbors(2*i), []int32{int32(2*i + 1)}) || !slices.Equal(g.Weights(2*i), []float64{float64(i + 1)}) {
				t.Fatalf("less %d: node %d has %v, weighing %v", deleted, 2*i, g.Neighbors(2*i), g.Weights(2*i))
			}
		}
	}
}
