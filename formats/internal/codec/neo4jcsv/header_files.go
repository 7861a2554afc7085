package neo4jcsv

import (
	"bytes"
	"path/filepath"
	"strings"

	"github.com/commtag/commtag/formats/internal/syntax/rows"
	"github.com/commtag/commtag/internal/value/lazy"
)

// neo4j-admin is told on its command line which header goes with which files. In a
// folder only their names can tell: people_header.csv heads people.csv and people-part1.csv.

// IsHeaderFile reports whether a text is one of neo4j-admin's headers and nothing else.
func IsHeaderFile(text []byte) bool {
	return !bytes.ContainsAny(bytes.TrimSpace(text), "\r\n") && (SniffNodes(text) || SniffRelationships(text))
}

// HeaderOf returns which of some files of headers goes with a file of data, or -1.
func HeaderOf(data string, headers []string) int {
	best, longest := -1, -1
	for i, header := range headers {
		stem := headerWord().ReplaceAllString(stemOf(header), "")
		rest, begins := strings.CutPrefix(stemOf(data), stem)
		if begins && len(stem) > longest && partOfTable().MatchString(rest) {
			best, longest = i, len(stem)
		}
	}
	return best
}

var (
	headerWord  = lazy.Regexp(`^headers?|(headers?|hdr)$`)
	partOfTable = lazy.Regexp(`^($|\d|part|data|content|rows)`)
	extensions  = lazy.Regexp(`(?i)\.[ct]sv(\.\w+)?$`)
)

func stemOf(path string) string {
	return rows.Fold(extensions().ReplaceAllString(filepath.Base(path), ""))
}
