package config

import (
	"testing"

	"github.com/commtag/commtag/internal/remedy"
)

func TestNoTwoSettingsShareAVariable(t *testing.T) {
	keys := map[string]string{}
	for _, s := range settings() {
		if other, taken := keys[s.variable()]; taken {
			t.Errorf("%s and %s share %s", s.key, other, s.variable())
		}
		keys[s.variable()] = s.key
	}
}

// A name without a row would send users to a flag that does not exist.
func TestEveryRemedyIsTheNameOfOneRow(t *testing.T) {
	for _, name := range remedy.All() {
		rows := where(func(s *setting) bool { return s.name == name })
		if len(rows) != 1 {
			t.Errorf("%d rows have the name of --%s, want 1", len(rows), name.Flag)
		}
	}
}

func TestKeyOfFlag(t *testing.T) {
	for flag, want := range map[string]string{"min-size": "detect.min_size", "seed": "detect.seed", "communities": "", "nonesuch": "", "": ""} {
		if got := KeyOfFlag(flag); got != want {
			t.Errorf("--%s has the key %q, want %q", flag, got, want)
		}
	}
}
