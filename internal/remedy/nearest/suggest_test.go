package nearest_test

import (
	"testing"

	"github.com/commtag/commtag/internal/remedy/nearest"
)

func TestSuggest(t *testing.T) {
	known := []string{"Person", "Movie", "Équipe"}
	for name, want := range map[string]string{
		"PERSON":   `did you mean "Person"?`,
		"Movies":   `did you mean "Movie"?`,
		"equipe":   `did you mean "Équipe"?`,
		"Customer": `it has ["Movie" "Person" "Équipe"]`,
	} {
		if got := nearest.Suggest(name, known); got != want {
			t.Errorf("nearest.Suggest(%q) = %s, want %s", name, got, want)
		}
	}
}
