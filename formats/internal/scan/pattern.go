package scan

import (
	"regexp"
	"sync"
)

// Pattern returns a regular expression that is compiled on first use, so that starting
// a program costs nothing for the formats that it does not read.
func Pattern(expr string) func() *regexp.Regexp {
	return sync.OnceValue(func() *regexp.Regexp { return regexp.MustCompile(expr) })
}
