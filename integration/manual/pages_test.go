package manual_test

import (
	"io/fs"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/commtag/commtag/internal/testenv/pyenv"
)

// stopServe stands in for the user's Ctrl-C, once serve has logged a line.
const stopServe = `commtag() {
  if [ "$1" != serve ]; then command commtag "$@"; return; fi
  "$(type -P commtag)" "$@" 2>serve.log &
  until [ -s serve.log ]; do sleep 0.1; done
  kill $!; wait $!
}
`

func (term *terminal) follow(page string, wants ...string) {
	term.t.Helper()
	term.run(stopServe+strings.Join(blocks(term.t, page, "sh"), ""), wants...)
}

func TestPagesOnNeo4j(t *testing.T) {
	term := newTerminal(t)
	term.install()
	s := term.startNeo4j()

	term.follow("docs/quickstart.md", "34 nodes, 78 edges", "node,community,bridge,bridgeTo", "34 unchanged")
	for _, query := range blocks(t, "docs/guides/cypher.md", "cypher") {
		if rows := s.Run(t, query, nil); len(rows) == 0 {
			t.Errorf("no rows from\n%s", query)
		}
	}

	s.Run(t, "MATCH (n:Member) SET n.louvain = 700 + n.community", nil)
	term.follow("docs/guides/from-gds.md")
	if got := s.Int(t, "MATCH (n:Member) WHERE n.louvain = 700 + n.community AND n.louvain IN n.louvainPath RETURN count(n)", nil); got != 34 {
		t.Errorf("%d nodes kept the other tool's ids", got)
	}

	s.Run(t, "MATCH (n:Member {id: 1}) REMOVE n.bridge", nil)
	term.run(`mkdir tagger && cp "$CHECKOUT"/examples/tagger/main.go tagger && cd tagger
		ln -s "$CHECKOUT" ../commtag
		`+blocks(t, "docs/guides/library.md", "sh")[0], "1 written, 33 unchanged")

	s.Wipe(t) // the guide shows the ids of a first run
	term.followGuide(s)
}

func TestPagesOnFiles(t *testing.T) {
	term := newTerminal(t)
	term.install()
	term.follow("docs/guides/report.md")
	term.follow("docs/reference/parquet-excel.md")
	term.follow("docs/reference/neo4j-csv.md")
	term.follow("docs/background/multilevel.md")
	term.follow("docs/guides/levels.md", "Level 1", "0 moved")
	term.follow("docs/guides/steering.md", "edges between them")
	term.run(`cmp karate.svg "$CHECKOUT/docs/img/karate.svg" || [ "$(uname -m)" != x86_64 ]`) // other processors round the layout differently

	requirements, err := os.ReadFile("../interop/requirements.txt")
	if err != nil {
		t.Fatal(err)
	}
	python, err := pyenv.Python(t.Context(), string(requirements))
	if err != nil {
		t.Fatal(err)
	}
	term.env = append(term.env, "PYTHON="+python, "SCRIPT="+strings.Join(blocks(t, "docs/guides/from-networkx.md", "python"), ""))
	term.run(`"$PYTHON" -c "$SCRIPT"`, "communities, bridges: [")
}

func TestReadmeShowsTheRealOutput(t *testing.T) {
	command := exec.CommandContext(t.Context(), "bash", "-c", blocks(t, "README.md", "sh")[0])
	command.Dir, command.Env = checkout, newTerminal(t).env
	got, err := command.Output()
	if err != nil {
		t.Fatal(err)
	}
	times := regexp.MustCompile(`(?m)^(Time +)\d.*`)
	if want := blocks(t, "README.md", "text")[0]; times.ReplaceAllString(string(got), "$1") != times.ReplaceAllString(want, "$1") {
		t.Errorf("the README shows\n%s\nbut its first command prints\n%s", want, got)
	}
}

func TestLinksLeadSomewhere(t *testing.T) {
	pages, _ := fs.Glob(os.DirFS(checkout), "docs/*.md")
	parts, _ := fs.Glob(os.DirFS(checkout), "docs/*/*.md")
	pages = append(pages, parts...)
	readme, err := os.ReadFile(filepath.Join(checkout, "README.md"))
	if err != nil {
		t.Fatal(err)
	}
	for _, page := range append(pages, "README.md", "CONTRIBUTING.md") {
		if page != "README.md" && !strings.Contains(string(readme), "("+page+")") {
			t.Errorf("the README does not list %s", page)
		}
		path := filepath.Join(checkout, page)
		text, _ := os.ReadFile(path)
		for _, link := range regexp.MustCompile(`\]\(([^):#]*)(?:#([^)]*))?\)`).FindAllStringSubmatch(string(text), -1) {
			target := path
			if link[1] != "" {
				target = filepath.Join(filepath.Dir(path), link[1])
			}
			if _, err := os.Stat(target); err != nil || link[2] != "" && !slices.Contains(anchors(target), link[2]) {
				t.Errorf("%s: %s leads nowhere", page, link[0])
			}
		}
	}
}

func anchors(path string) (list []string) {
	text, _ := os.ReadFile(path)
	for _, heading := range regexp.MustCompile(`(?m)^#+ (.*)`).FindAllStringSubmatch(string(text), -1) {
		plain := regexp.MustCompile(`[^\w -]`).ReplaceAllString(strings.ToLower(heading[1]), "")
		list = append(list, strings.ReplaceAll(plain, " ", "-"))
	}
	return list
}
