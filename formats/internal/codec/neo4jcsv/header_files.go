package neo4jcsv

import (
	"bytes"
	"path/filepath"
	"strings"

	"github.com/commtag/commtag/formats/internal/scan"
	"github.com/commtag/commtag/formats/internal/syntax/rows"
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
	headerWord  = scan.Pattern(`^headers?|(headers?|hdr)$`)
	partOfTable = scan.Pattern(`^($|\d|part|data|content|rows)`)
	extensions  = scan.Pattern(`(?i)\.[ct]sv(\.\w+)?$`)
)

func stemOf(path string) string {
	return rows.Fold(extensions().ReplaceAllString(filepath.Base(path), ""))
}
