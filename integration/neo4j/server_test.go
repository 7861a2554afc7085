package neo4j_test

import (
	"slices"
	"testing"
)

// Other tests trust Dump to show every change, and Wipe to leave nothing.
func TestDumpAndWipe(t *testing.T) {
	s := emptyServer(t)
	s.Run(t, "CREATE CONSTRAINT FOR (n:A) REQUIRE n.id IS UNIQUE", nil)
	s.Run(t, "CREATE INDEX FOR (n:B) ON (n.name)", nil)
	s.Run(t, "CREATE (:A {id: 1, x: [2.0], skip: 1})-[:T {w: true}]->(:B {name: '1'}), (:Skip)", nil)
	want := []string{
		`(:A {id: 1, x: [2.0]})`,
		`(:A {id: 1, x: [2.0]})-[:T {w: true}]->(:B {name: "1"})`,
		`(:B {name: "1"})`,
		`constraint UNIQUENESS [A] [id]`,
		`index RANGE [B] [name]`,
	}
	if got := s.Dump(t, "skip", "Skip"); !slices.Equal(got, want) {
		t.Errorf("got %q, want %q", got, want)
	}
	s.Wipe(t)
	if got := s.Dump(t); len(got) != 0 {
		t.Errorf("after Wipe: %q", got)
	}
}
