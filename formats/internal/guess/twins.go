package guess

import (
	"iter"
	"strings"

	"golang.org/x/text/unicode/norm"
)

// Plain returns a name without what people vary by mistake: case, spaces around it, a
// final stop, and the forms of characters.
func Plain(name string) string {
	return strings.TrimRight(strings.ToLower(strings.TrimSpace(norm.NFKC.String(name))), ".")
}

// LookAlikes returns the first two of some distinct names that reduce to the same.
func LookAlikes(names iter.Seq[string], reduce func(string) string) (a, b string, found bool) {
	seen := map[string]string{}
	for name := range names {
		plain := reduce(name)
		if twin, ok := seen[plain]; ok {
			return twin, name, true
		}
		seen[plain] = name
	}
	return "", "", false
}
