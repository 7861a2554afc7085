package neo4j_test

import (
	"regexp"
	"strings"
	"testing"
)

// Community Edition has no roles, but it parses a grant before it says so.
func TestOperationsPageHasValidCypher(t *testing.T) {
	s := emptyServer(t)
	blocks := regexp.MustCompile("(?s)```cypher\n(.*?);\n```").FindAllStringSubmatch(readText(t, "../../docs/guides/operations.md"), -1)
	if len(blocks) == 0 {
		t.Fatal("the page has no Cypher")
	}
	for _, block := range blocks {
		for statement := range strings.SplitSeq(block[1], ";") {
			_, err := s.Query(t.Context(), "EXPLAIN "+statement, nil)
			if err != nil && !strings.Contains(err.Error(), "Unsupported administration command") {
				t.Errorf("%s: %v", statement, err)
			}
		}
	}
}
