package config

import "strings"

var wordJoins = strings.NewReplacer("_", "", "-", "", " ", "")

// nearest returns the first of the known words that takes the fewest slips to
// mistype as word. Letter case and the joins between words do not count.
func nearest(word string, known []string) (string, bool) {
	plain := func(s string) string { return wordJoins.Replace(strings.ToLower(s)) }
	word = plain(word)
	for slips := 0; slips <= min(2, len(word)/3); slips++ {
		for _, candidate := range known {
			if withinSlips(word, plain(candidate), slips) {
				return candidate, true
			}
		}
	}
	return "", false
}

// withinSlips reports whether a becomes b by adding, dropping, changing or
// swapping letters at most n times.
func withinSlips(a, b string, n int) bool {
	for a != "" && b != "" && a[0] == b[0] {
		a, b = a[1:], b[1:]
	}
	if a == "" || b == "" || n == 0 {
		return len(a)+len(b) <= n
	}
	swapped := len(a) > 1 && len(b) > 1 && a[0] == b[1] && a[1] == b[0]
	return withinSlips(a[1:], b, n-1) || withinSlips(a, b[1:], n-1) || withinSlips(a[1:], b[1:], n-1) ||
		swapped && withinSlips(a[2:], b[2:], n-1)
}
