package pull

import "testing"

func TestSuggest(t *testing.T) {
	known := []string{"Person", "Movie", "Équipe"}
	for name, want := range map[string]string{
		"PERSON":   `did you mean "Person"?`,
		"Movies":   `did you mean "Movie"?`,
		"equipe":   `did you mean "Équipe"?`,
		"Customer": `it has ["Movie" "Person" "Équipe"]`,
	} {
		if got := suggest(name, known); got != want {
			t.Errorf("suggest(%q) = %s, want %s", name, got, want)
		}
	}
}
