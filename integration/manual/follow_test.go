package manual_test

import (
	"fmt"
	"os"
	"path/filepath"
	"strings"
)

// stopServe stands in for the user's Ctrl-C, once serve has logged a line.
const stopServe = `commtag() {
  if [ "$1" != serve ]; then command commtag "$@"; return; fi
  "$(type -P commtag)" "$@" 2>serve.log &
  until [ -s serve.log ]; do sleep 0.1; done
  kill $!; wait $!
}
`

// follow does what a page of docs/ says, block by block. A block of YAML is saved
// as jobs.yaml. A block of text shows lines that the block before it must print.
func (term *terminal) follow(page string) {
	term.t.Helper()
	term.followBlocks(page, codeBlocks(term.t, "docs/"+page))
}

func (term *terminal) followBlocks(page string, blocks []block) {
	term.t.Helper()
	var output string
	for i, b := range blocks {
		switch b.language {
		case "sh":
			output = term.run(stopServe + b.code)
		case "yaml":
			term.save("jobs.yaml", b.code)
		case "cypher":
			rows := term.neo4j.Run(term.t, b.code, nil)
			if strings.Contains(b.code, "RETURN") && len(rows) == 0 {
				term.t.Errorf("%s: no rows from\n%s", page, b.code)
			}
			if i+1 < len(blocks) && blocks[i+1].language == "text" {
				shown := blocks[i+1].code
				output = tableLike(shown, rows)
				if oneLine(output) != oneLine(shown) {
					term.t.Errorf("%s shows\n%s\nbut the query returns\n%s", page, shown, output)
				}
			}
		case "text":
			for line := range strings.Lines(b.code) {
				if !strings.Contains(oneLine(output), oneLine(line)) {
					term.t.Errorf("%s shows\n%s\nbut the output is\n%s", page, line, output)
				}
			}
		}
	}
}

func (term *terminal) save(name, text string) {
	term.t.Helper()
	if err := os.WriteFile(filepath.Join(term.dir, name), []byte(text), 0o600); err != nil {
		term.t.Fatal(err)
	}
}

// tableLike prints the rows under the header of the table that a page shows.
func tableLike(shown string, rows []map[string]any) string {
	table, _, _ := strings.Cut(shown, "\n")
	columns := strings.Fields(table)
	for _, row := range rows {
		table += "\n"
		for _, column := range columns {
			table += strings.Replace(fmt.Sprint(row[column]), "<nil>", "null", 1) + " "
		}
	}
	return table
}

func oneLine(text string) string { return strings.Join(strings.Fields(text), " ") }
