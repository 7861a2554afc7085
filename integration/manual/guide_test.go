package manual_test

import (
	"fmt"
	"os"
	"path/filepath"
	"regexp"
	"strings"

	"github.com/commtag/commtag/internal/testenv/neo4jtest"
)

// followGuide runs the blocks of the guide to knowledge graphs in order. A block of
// text is the table that the query before it must return.
func (term *terminal) followGuide(s *neo4jtest.Server) {
	t := term.t
	t.Helper()
	page, err := os.ReadFile(filepath.Join(checkout, "docs/guides/knowledge-graph.md"))
	if err != nil {
		t.Fatal(err)
	}
	var rows []map[string]any
	var lastQuery string
	for _, block := range regexp.MustCompile("(?s)```(\\w+)\n(.*?)```").FindAllStringSubmatch(string(page), -1) {
		switch language, code := block[1], block[2]; language {
		case "cypher":
			rows, lastQuery = s.Run(t, code, nil), code
		case "sh":
			if strings.Contains(code, "__Entity__") {
				// The last section starts over, with the label and key that the builder uses.
				if again := s.Run(t, lastQuery, nil); len(again) != len(rows) {
					t.Errorf("after a full run, these summaries need redoing: %v", again)
				}
				term.run("commtag untag --label Entity", "community nodes removed")
				s.Run(t, "MATCH (e:Entity) SET e.id = e.name, e:__Entity__", nil)
			}
			term.run(code)
		case "yaml":
			if err := os.WriteFile(filepath.Join(term.dir, "jobs.yaml"), []byte(code), 0o600); err != nil {
				t.Fatal(err)
			}
		case "text":
			header := strings.Fields(strings.SplitN(code, "\n", 2)[0])
			got := strings.Join(header, " ")
			for _, row := range rows {
				for _, column := range header {
					got += " " + strings.Replace(fmt.Sprint(row[column]), "<nil>", "null", 1)
				}
			}
			if got != strings.Join(strings.Fields(code), " ") {
				t.Errorf("%s\nreturned %s\nbut the guide shows\n%s", lastQuery, got, code)
			}
		}
	}
}
