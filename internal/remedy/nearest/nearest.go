// Package nearest finds the name that a user probably meant.
package nearest

import (
	"fmt"
	"slices"
	"strings"
)

// Name returns the first of the known names with the least edit distance from
// word. An edit adds, drops or changes a letter, or swaps two adjacent ones.
// Letter case and the joins between words do not count. known must not be empty.
func Name(word string, known []string) (name string, edits int) {
	letters := fold(word)
	for i, candidate := range known {
		if d := distance(letters, fold(candidate)); i == 0 || d < edits {
			name, edits = candidate, d
		}
	}
	return name, edits
}

// Typo returns the nearest of the known names if word looks like a mistyping of
// it: at most two edits, and one for every three letters.
func Typo(word string, known []string) (name string, ok bool) {
	name, edits := Name(word, known)
	if len(known) == 0 || edits > min(2, len(fold(word))/3) {
		return "", false
	}
	return name, true
}

// Suggest returns the end of a message about a name that is not among known.
func Suggest(name string, known []string) string {
	if len(known) == 0 {
		return "it has none at all"
	}
	known = slices.Sorted(slices.Values(known))
	closest, edits := Name(name, known)
	if edits <= max(2, len(name)/2) {
		return fmt.Sprintf("did you mean %q?", closest)
	}
	const listed = 8
	if len(known) > listed {
		return fmt.Sprintf("the nearest of its %d is %q", len(known), closest)
	}
	return fmt.Sprintf("it has %q", known)
}

// Distance returns a function that says how unlike word a name is, by the edits between them. A name
// that holds the whole word is nearer than any other, since people often give a part of a long one.
func Distance(word string) func(name string) float64 {
	const longest = 100 // bounds the time for long texts
	letters := fold(word)
	folded := string(letters)
	letters = letters[:min(longest, len(letters))]
	return func(name string) float64 {
		other := fold(name)
		if len(letters) > 2 && strings.Contains(string(other), folded) {
			return 1 - float64(len(letters))/float64(len(other))
		}
		return float64(distance(letters, other[:min(longest, len(other))]))
	}
}

var wordJoins = strings.NewReplacer("_", "", "-", "", " ", "")

func fold(s string) []rune { return []rune(wordJoins.Replace(strings.ToLower(s))) }

// distance is the optimal string alignment distance.
func distance(a, b []rune) int {
	older, above, row := make([]int, len(b)+1), make([]int, len(b)+1), make([]int, len(b)+1)
	for j := range row {
		row[j] = j
	}
	for i := range a {
		older, above, row = above, row, older
		row[0] = i + 1
		for j := range b {
			change := above[j]
			if a[i] != b[j] {
				change++
			}
			row[j+1] = min(change, row[j]+1, above[j+1]+1)
			if i > 0 && j > 0 && a[i] == b[j-1] && a[i-1] == b[j] {
				row[j+1] = min(row[j+1], older[j-1]+1)
			}
		}
	}
	return row[len(b)]
}
