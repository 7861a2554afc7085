package transfer

import (
	"maps"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/commtag/commtag/connector/internal/pull"
	"github.com/commtag/commtag/graph"
	"github.com/commtag/commtag/internal/collect/lists"
)

// simulateImport does to stored what Import does to the database, which hands out ids in
// no particular order. It returns the number of relationships written.
func simulateImport(r *rand.Rand, doc *graph.Document, stored []pull.Relationship) ([]pull.Relationship, int) {
	maker := edgePropertyMaker(doc.Edges)
	properties := func(e int) map[string]any { return maker.of(doc.Edges[e].Attrs) }
	missing, outdated := pairEdges(doc, lists.UpTo(len(doc.Edges)), stored, properties)
	for _, p := range outdated {
		maps.Copy(p.stored.Properties, properties(p.edge))
	}
	for _, e := range missing {
		stored = append(stored, pull.Relationship{
			ID: r.Int64(), Source: doc.Edges[e].Source, Target: doc.Edges[e].Target, Properties: maps.Clone(properties(e)),
		})
	}
	return stored, len(missing) + len(outdated)
}

func randomMultigraph(r *rand.Rand, directed bool) *graph.Document {
	doc := &graph.Document{Directed: directed}
	for range r.IntN(30) {
		e := graph.Edge{Source: r.IntN(3), Target: r.IntN(3)}
		for range r.IntN(3) {
			e.Attrs.Set(string(rune('a'+r.IntN(3))), []any{int64(1), 1.0, "1", []any{true}}[r.IntN(4)])
		}
		doc.Edges = append(doc.Edges, e)
	}
	return doc
}

func TestPairEdgesWritesNothingTheSecondTime(t *testing.T) {
	for seed := range uint64(500) {
		r := rand.New(rand.NewPCG(seed, 0))
		doc := randomMultigraph(r, seed%2 == 0)
		stored, _ := simulateImport(r, doc, nil)

		r.Shuffle(len(doc.Edges), func(i, j int) { doc.Edges[i], doc.Edges[j] = doc.Edges[j], doc.Edges[i] })
		for i, e := range doc.Edges {
			if !doc.Directed && r.IntN(2) == 0 {
				doc.Edges[i].Source, doc.Edges[i].Target = e.Target, e.Source
			}
		}
		for _, s := range stored {
			s.Properties["added since"] = r.Int64()
		}
		if _, written := simulateImport(r, doc, stored); written != 0 {
			t.Fatalf("seed %d: wrote %d relationships again", seed, written)
		}
	}
}

func TestPairEdgesAddsOnlyTheSurplus(t *testing.T) {
	for seed := range uint64(500) {
		r := rand.New(rand.NewPCG(seed, 0))
		var stored []pull.Relationship
		var want, got [9]int
		for range 3 {
			doc := randomMultigraph(r, true)
			var count [9]int
			for _, e := range doc.Edges {
				ends := 3*e.Source + e.Target
				count[ends]++
				want[ends] = max(want[ends], count[ends])
			}
			stored, _ = simulateImport(r, doc, stored)
		}
		for _, s := range stored {
			got[3*s.Source+s.Target]++
		}
		if got != want {
			t.Fatalf("seed %d: relationships by pair of nodes: got %v, want %v", seed, got, want)
		}
	}
}

func BenchmarkPairEdgesOfAHub(b *testing.B) {
	doc := &graph.Document{}
	var stored []pull.Relationship
	for v := range 200_000 {
		doc.Edges = append(doc.Edges, graph.Edge{Target: v / 2})
		stored = append(stored, pull.Relationship{ID: int64(v), Source: v / 2})
	}
	b.ReportAllocs()
	for b.Loop() {
		pairEdges(doc, lists.UpTo(len(doc.Edges)), slices.Clone(stored), func(int) map[string]any { return nil })
	}
}
