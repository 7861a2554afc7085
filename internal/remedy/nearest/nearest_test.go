package nearest

import "testing"

func TestNameAndTypo(t *testing.T) {
	known := []string{"min_size", "seed", "speed", "größe"}
	for _, c := range []struct {
		word, name string
		edits      int
		typo       bool
	}{
		{"MinSize", "min_size", 0, true},
		{"mni-szie", "min_size", 2, true},
		{"sped", "seed", 1, true},
		{"große", "größe", 1, true},
		{"sd", "seed", 2, false},
		{"", "seed", 4, false},
	} {
		name, edits := Name(c.word, known)
		if _, typo := Typo(c.word, known); name != c.name || edits != c.edits || typo != c.typo {
			t.Errorf("%q: got %q at %d edits, typo %v", c.word, name, edits, typo)
		}
	}
	if name, ok := Typo("seed", nil); ok {
		t.Errorf("found %q among no names", name)
	}
}
