package neo4jtypes

import (
	"slices"
	"testing"
)

func TestFieldsKeepAwkwardNames(t *testing.T) {
	fields := []Field{{"born", "date"}, {`a, "b": c`, "point[]"}, {" x", "string"}}
	if got := Parse(Format(fields)); !slices.Equal(got, fields) {
		t.Errorf("%s reads back as %v", Format(fields), got)
	}
}

func TestRank(t *testing.T) {
	for name, want := range map[string]int{"type": 0, "type__": 2, "types": -1, "type_a": -1, "": -1} {
		if got := Rank(name, Type); got != want {
			t.Errorf("Rank(%q) = %d, want %d", name, got, want)
		}
	}
}

func TestPoint(t *testing.T) {
	if got, want := Point(4979, 2.5, -1, 1e21), "SRID=4979;POINT(2.5 -1 1e+21)"; got != want {
		t.Errorf("got %s, want %s", got, want)
	}
}
