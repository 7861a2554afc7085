package neo4j_test

import (
	"path/filepath"
	"strings"
	"testing"

	"github.com/commtag/commtag/connector"
	"github.com/commtag/commtag/formats"
)

func (sh shell) expect(code int, says string, args ...string) {
	sh.t.Helper()
	if r := sh.start(args...).Wait(); r.Code != code || !strings.Contains(r.Stdout+r.Stderr, says) {
		sh.t.Errorf("%q: want the exit code %d and %q, got %s", args, code, says, r)
	}
}

func TestTheSourceMayComeFromTheEnvironment(t *testing.T) {
	sh := newShell(t)
	sh.server.Run(t, "UNWIND range(0, 7) AS i CREATE (c:Customer {id: i}) MERGE (p:Product {id: i/4}) CREATE (c)-[:BOUGHT]->(p)", nil)
	query := []string{"detect", "--key", "id", "--query", "MATCH (c:Customer)-->(p) RETURN c AS source, p AS target"}
	sh.expect(1, "keep them apart by their labels, with --label ", query...)
	sh.expect(0, "10 nodes, 8 edges", append(query, "--label", "Customer", "--label", "Product")...)
	sh.expect(0, "8", "info", "--label", "Customer", "--key", "id")
	sh.with("NEO4J_URI=", "COMMTAG_NEO4J_URI=").expect(2, "SOURCE is missing", "detect")
}

func TestAGraphFileHasTheTagsUnderTheirChosenNames(t *testing.T) {
	sh := newShell(t)
	sh.server.Run(t, "CREATE (:P {id: 1, community: 'mine', communities: [4], teamBridgeTo: 'mine'})-[:R]->(:P {id: 2})", nil)
	path := filepath.Join(t.TempDir(), "tagged.json")
	sh.expect(0, "", "tag", "--label", "P", "--key", "id", "--community-property", "team", "--bridge-property", "go",
		"--bridge-to-property", "", "-o", path)
	doc, _, err := formats.ReadDocumentFile(t.Context(), path, formats.ReadOptions{})
	if err != nil {
		t.Fatal(err)
	}
	for name, want := range map[string]any{"community": "mine", "teamBridgeTo": "mine", "team": int64(0), "go": false, "bridge": nil} {
		if got, _ := doc.Nodes[0].Attrs.Get(name); got != want {
			t.Errorf("%s is %v, want %v", name, got, want)
		}
	}
	if _, kept := doc.Nodes[0].Attrs.Get("communities"); !kept {
		t.Error("the user's own communities are gone")
	}
}

// This server has no VECTOR, so the query returns the map that a newer one sends in its place.
func TestAPlaceholderIsNotExported(t *testing.T) {
	s := emptyServer(t)
	s.Run(t, "CREATE (:P {id: 1})-[:R]->(:P {id: 2})", nil)
	sel := connector.Selection{Key: "id",
		Query: "MATCH (source)-->(target) RETURN source, target, {originalType: 'VECTOR(3, FLOAT32)', reason: 'UNKNOWN_TYPE'} AS embedding"}
	doc, warnings, err := connectAt(t, s, s.Address).Export(t.Context(), sel, connector.ExportOptions{})
	if err != nil || len(doc.Edges[0].Attrs) > 0 || len(warnings) != 1 || !strings.Contains(warnings[0], "embedding") {
		t.Errorf("got %v, %q, %v", doc, warnings, err)
	}
}
