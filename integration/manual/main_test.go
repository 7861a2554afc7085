// Package manual_test does what the manual tells a new user to do, outside the checkout.
package manual_test

import (
	"bytes"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"github.com/commtag/commtag/internal/testenv/binary"
	"github.com/commtag/commtag/internal/testenv/neo4jtest"
)

// checkout is the root of the repository.
var checkout, _ = filepath.Abs("../..")

// A terminal is a user's shell in an empty folder.
type terminal struct {
	t   *testing.T
	dir string
	env []string

	neo4j *neo4jtest.Server // nil until startNeo4j
}

func newTerminal(t *testing.T) *terminal {
	t.Helper()
	if testing.Short() {
		t.Skip("builds the command and starts Neo4j, which -short does not")
	}
	term := &terminal{t: t, dir: t.TempDir(), env: []string{"CHECKOUT=" + checkout}}
	for _, variable := range os.Environ() {
		if !strings.HasPrefix(variable, "NEO4J_") && !strings.HasPrefix(variable, "COMMTAG_") {
			term.env = append(term.env, variable)
		}
	}
	return term
}

// install puts commtag on the path, and the examples in the folder.
func (term *terminal) install() {
	term.t.Helper()
	b, err := binary.Build(term.t.Context())
	if err != nil {
		term.t.Fatal(err)
	}
	term.t.Cleanup(func() { _ = b.Remove() })
	term.env = append(term.env, "PATH="+filepath.Dir(b.Path)+string(os.PathListSeparator)+os.Getenv("PATH"))
	term.run(`mkdir examples && cp "$CHECKOUT"/examples/karate.* examples`)
}

// startNeo4j starts an empty server and points the variables at it.
func (term *terminal) startNeo4j() *neo4jtest.Server {
	term.t.Helper()
	s, err := neo4jtest.Start(term.t.Context(), neo4jtest.Options{})
	if err != nil {
		term.t.Fatal(err)
	}
	term.t.Cleanup(func() { _ = s.Close() })
	term.env = append(term.env, s.Env()...)
	term.neo4j = s
	return s
}

// run runs a script, all of which must succeed, and checks that its output holds each of wants.
// It returns that output.
func (term *terminal) run(script string, wants ...string) string {
	term.t.Helper()
	cmd := exec.CommandContext(term.t.Context(), "bash", "-euo", "pipefail", "-c", script)
	cmd.Dir, cmd.Env = term.dir, term.env
	output, err := cmd.CombinedOutput()
	if err != nil {
		term.t.Fatalf("%s\n%v\n%s", script, err, output)
	}
	for _, want := range wants {
		if !bytes.Contains(output, []byte(want)) {
			term.t.Errorf("%s\ndid not print %q, but\n%s", script, want, output)
		}
	}
	return string(output)
}

type block struct{ language, code string }

// codeBlocks returns a page's fenced blocks. There must be some.
func codeBlocks(t *testing.T, page string) (blocks []block) {
	t.Helper()
	text, err := os.ReadFile(filepath.Join(checkout, page))
	if err != nil {
		t.Fatal(err)
	}
	for _, match := range regexp.MustCompile("(?s)```(\\w+)\n(.*?)```").FindAllStringSubmatch(string(text), -1) {
		blocks = append(blocks, block{match[1], match[2]})
	}
	if len(blocks) == 0 {
		t.Fatalf("%s has no code", page)
	}
	return blocks
}
