package main

import (
	"context"
	"encoding/json"
	"log"
	"os"
	"path/filepath"
	"reflect"
	"slices"
	"strings"
	"testing"

	"github.com/commtag/commtag/internal/testenv/binary"
	"github.com/commtag/commtag/internal/testenv/neo4jtest"
	"github.com/commtag/commtag/tools/internal/must"
)

var built *binary.Binary

func TestMain(m *testing.M) {
	var err error
	if built, err = binary.Build(context.Background()); err != nil {
		log.Fatal(err)
	}
	defer func() { _ = built.Remove() }()
	m.Run()
}

func eachRelease(t *testing.T, test func(t *testing.T, dir string)) {
	t.Helper()
	releases, err := os.ReadDir("testdata")
	if err != nil || len(releases) == 0 {
		t.Fatalf("no release is recorded: %v", err)
	}
	for _, release := range releases {
		t.Run(release.Name(), func(t *testing.T) { test(t, filepath.Join("testdata", release.Name())) })
	}
}

func read(t *testing.T, dir, name string) string {
	t.Helper()
	text, err := os.ReadFile(filepath.Join(dir, name))
	if err != nil {
		t.Fatal(err)
	}
	return string(text)
}

func readFacts(t *testing.T, dir, name string) facts {
	t.Helper()
	recorded := facts{}
	for line := range strings.Lines(read(t, dir, name)) {
		recorded[strings.TrimSpace(line)] = true
	}
	return recorded
}

// checkFacts fails if a recorded fact is lost. It also adds facts that were
// never true, and fails unless the observation finds exactly those lost.
func checkFacts(t *testing.T, recorded facts, observe func(facts) facts, untrue ...string) {
	t.Helper()
	for _, fact := range untrue {
		recorded[fact] = true
	}
	var now facts
	if err := must.Try(func() { now = observe(recorded) }); err != nil {
		t.Fatal(err)
	}
	lost := recorded.lostIn(now)
	for _, fact := range lost {
		if !slices.Contains(untrue, fact) {
			t.Errorf("lost: %s", fact)
		}
	}
	for _, fact := range untrue {
		if !slices.Contains(lost, fact) {
			t.Errorf("the check is blind: it found %s", fact)
		}
	}
}

// inCopyOf returns the current program, in a copy of a release's folder.
func inCopyOf(t *testing.T, dir string, server *neo4jtest.Server) program {
	t.Helper()
	p := program{binary: built, server: server, dir: t.TempDir()}
	if err := os.CopyFS(p.dir, os.DirFS(dir)); err != nil {
		t.Fatal(err)
	}
	return p
}

func TestEveryReleasedCommandAndFlagExists(t *testing.T) {
	t.Parallel()
	eachRelease(t, func(t *testing.T, dir string) {
		observe := func(facts) facts { return inCopyOf(t, dir, nil).commands(t.Context()) }
		checkFacts(t, readFacts(t, dir, "commands.txt"), observe,
			"flag commtag untag --seed VALUE", "flag commtag detect -s for --seed", "flag commtag detect --seed")
	})
}

// A summary is the part of the JSON of detect, tag and untag that tells of a takeover.
type summary struct {
	Nodes, Written, Removed int
	Start                   string
	Changes                 struct{ Kept int }
}

func summarize(t *testing.T, p program, line string) (s summary) {
	t.Helper()
	err := must.Try(func() {
		must.Do(json.Unmarshal([]byte(p.run(t.Context(), line+" --json").Stdout), &s))
	})
	if err != nil {
		t.Fatal(err)
	}
	return s
}

// communityColumns returns each row of a node table without bridge and bridgeTo.
func communityColumns(table string) (rows []string) {
	for line := range strings.Lines(table) {
		rows = append(rows, strings.Join(slices.Delete(strings.Split(line, ","), 2, 4), ","))
	}
	return rows
}

func TestAReleasedNodeTableIsTakenOver(t *testing.T) {
	t.Parallel()
	eachRelease(t, func(t *testing.T, dir string) {
		p := inCopyOf(t, dir, nil)
		for _, s := range samplesOf(p) {
			for _, table := range s.tables() {
				// The second run starts from the table of the first.
				for run := range 2 {
					got := summarize(t, p, s.detect()+" --previous "+table+" -o "+table+" -o now.csv")
					same := slices.Equal(communityColumns(read(t, dir, s.tables()[0])), communityColumns(read(t, p.dir, "now.csv")))
					if got.Start != "previous" || got.Changes.Kept != got.Nodes || !same {
						t.Errorf("%s, run %d: communities moved: %+v", table, run+1, got)
					}
				}
			}
		}
	})
}

// samplesOf leaves out the samples that were added after a release.
func samplesOf(p program) []sample {
	return slices.DeleteFunc(slices.Clone(samples), func(s sample) bool {
		_, err := os.Stat(filepath.Join(p.dir, s.edges()))
		return err != nil
	})
}

func TestWithNeo4j(t *testing.T) {
	if testing.Short() {
		t.Skip("needs Neo4j")
	}
	t.Parallel()
	server, err := neo4jtest.Start(t.Context(), neo4jtest.Options{})
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() { _ = server.Close() })
	eachRelease(t, func(t *testing.T, dir string) {
		p := inCopyOf(t, dir, server)
		server.Wipe(t)
		t.Run("stored tags are taken over and removed", func(t *testing.T) { testTakeover(t, p) })
		server.Wipe(t)
		t.Run("stored tags are removed", func(t *testing.T) {
			restore(t, p)
			testUntag(t, p)
		})
		t.Run("config keys and variables exist", func(t *testing.T) {
			observe := func(recorded facts) facts { return p.settings(t.Context(), recorded) }
			checkFacts(t, readFacts(t, dir, "settings.txt"), observe,
				"key jobs[].detect.colour", "key jobs[].serve.listen", "variable COMMTAG_DETECT_COLOUR")
		})
		t.Run("JSON keys, routes and metrics exist", func(t *testing.T) {
			observe := func(recorded facts) facts { return p.output(t.Context(), recorded.named("route")) }
			checkFacts(t, readFacts(t, dir, "output.txt"), observe,
				"json info .modularity number", "json info .nodes string", "route /colour", "metric commtag_job_nodes counter")
		})
	})
}

// restore puts the release's database on the empty server.
func restore(t *testing.T, p program) {
	t.Helper()
	var nodes, relationships []string
	for line := range strings.Lines(read(t, p.dir, "database.cypher")) {
		statement := strings.TrimSuffix(line, ";\n")
		switch {
		case strings.HasPrefix(statement, "CREATE ("):
			nodes = append(nodes, statement)
		case strings.HasPrefix(statement, "UNWIND "):
			relationships = append(relationships, statement)
		default:
			p.server.Run(t, statement, nil)
		}
	}
	for some := range slices.Chunk(nodes, 50) {
		p.server.Run(t, strings.Join(some, " "), nil)
	}
	for _, statement := range relationships {
		p.server.Run(t, statement, nil)
	}
	for _, s := range samplesOf(p) {
		summarize(t, p, s.load(p.server.URI))
	}
}

func testTakeover(t *testing.T, p program) {
	restore(t, p)
	communityNodes := func() any {
		return p.server.Value(t, `MATCH (c:Community)<-[r]-(n) WITH c, r, n ORDER BY c.id, type(r), n.id
			RETURN collect([c.id, c.summary, c.fingerprint, toString(c.changedAt), type(r), n.id])`, nil)
	}
	releasedNodes := communityNodes()
	for _, s := range samplesOf(p) {
		stored := func() []any {
			return p.server.Value(t, "MATCH (n:"+s.label+") WITH n ORDER BY n.id RETURN collect([n."+s.property+", n."+s.property+"Levels])", nil).([]any)
		}
		released := stored()
		// The second run starts from the record of the first.
		for run := range 2 {
			got := summarize(t, p, s.tag())
			if got.Start != "previous" || got.Nodes != len(released) || got.Changes.Kept != got.Nodes || !reflect.DeepEqual(stored(), released) {
				t.Errorf("%s, run %d: communities moved: %+v", s.label, run+1, got)
			}
		}
	}
	if !reflect.DeepEqual(communityNodes(), releasedNodes) {
		t.Error("the community nodes have changed")
	}
	testUntag(t, p)
}

func testUntag(t *testing.T, p program) {
	nodes := 0
	for _, s := range samplesOf(p) {
		nodes += summarize(t, p, "untag"+s.flags()).Removed
	}
	if all := p.server.Int(t, "MATCH (n) RETURN count(n)", nil); all != nodes {
		t.Errorf("%d nodes lost their tags, but %d are left; is one a job record?", nodes, all)
	}
	if left := p.server.Run(t, "MATCH (n) WHERE keys(n) <> ['id'] RETURN labels(n), keys(n) LIMIT 3", nil); len(left) > 0 {
		t.Errorf("untag left %v", left)
	}
}
