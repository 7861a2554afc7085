package sink

import (
	"fmt"
	"strings"

	"golang.org/x/text/unicode/norm"

	"github.com/commtag/commtag/formats/internal/scan"
	"github.com/commtag/commtag/graph"
)

// Twin returns the usual spelling of a name that is probably that name: with
// composed accents, and without the ".0" that a column of reals gives an
// integer. It returns name itself if that is the usual spelling.
func Twin(name string) string {
	if whole, ok := strings.CutSuffix(name, ".0"); ok {
		if _, isInt := graph.ParseKey(whole).Int(); isInt {
			return whole
		}
	}
	return norm.NFC.String(name)
}

// warnOfTwins points out the first two nodes whose names look the same. Names
// are never changed, because other data may be joined on them.
func (f *Facts) warnOfTwins(key func(v int) graph.Key, exists func(graph.Key) bool) {
	for v := range f.Nodes {
		k := key(v)
		if _, isInt := k.Int(); isInt {
			continue
		}
		if twin := Twin(k.String()); twin != k.String() && exists(graph.ParseKey(twin)) {
			f.Warnings = append(f.Warnings, fmt.Sprintf(
				"%s and %s are read as two nodes, as they are spelled differently (a decimal point, or an accent stored apart from its letter)",
				scan.Quote(k.String()), scan.Quote(twin)))
			return
		}
	}
}
