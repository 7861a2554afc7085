package neo4j_test

import (
	"encoding/json"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/commtag/commtag/connector"
)

// An undoSummary is what these tests read of the output of --json.
type undoSummary struct {
	Start            string
	Written, Cleared int
	Changes          struct{ Moved, New int }
	Restored         struct{ Untagged, Unknown int }
}

// tagP runs tag on the triangles, which must succeed.
func (sh shell) tagP(args ...string) (s undoSummary) {
	sh.t.Helper()
	result := sh.run(0, slices.Concat([]string{"tag", "--label", "P", "--json"}, args)...)
	if err := json.Unmarshal([]byte(result.Stdout), &s); err != nil {
		sh.t.Fatalf("%v in %v", err, result)
	}
	return s
}

func (sh shell) dump() []string { return sh.server.Dump(sh.t, connector.JobLabel, "changedAt") }

func (sh shell) wantDump(want []string) {
	sh.t.Helper()
	if got := sh.dump(); !slices.Equal(got, want) {
		sh.t.Errorf("the database holds\n%s\nwant\n%s", strings.Join(got, "\n"), strings.Join(want, "\n"))
	}
}

func TestRestoreUndoesARun(t *testing.T) {
	sh, folder := newShell(t), t.TempDir()
	sh.addTriangles(0, 6)
	sh.cypher("MATCH (a:P), (b:P) WHERE a.id % 3 = 2 AND b.id = a.id + 1 CREATE (a)-[:T]->(b)")
	usual := []string{"--type", "T", "--levels", "--scores", "--community-nodes", "--community-label", "Team", "--param", "resolution=2"}
	tables := []string{filepath.Join(folder, "a.csv"), filepath.Join(folder, "a.tsv"), filepath.Join(folder, "a.parquet")}
	sh.tagP(append(usual, "-o", tables[0], "-o", tables[1], "-o", tables[2])...)
	sh.cypher("MATCH (c:Team) SET c.summary = 'about ' + c.id")
	good := sh.dump()
	for _, table := range tables {
		sh.tagP("--type", "T", "--algorithm", "components", "--community-nodes", "--community-label", "Team")
		bad := sh.dump()
		for _, flag := range []string{"--restore", "--previous"} {
			sh.run(4, "tag", "--label", "P", flag, table, "--max-changed", "0.5")
		}
		// The restore need not spell the job's flags.
		preview := sh.tagP("--restore", table, "--dry-run")
		sh.wantDump(bad)
		if done := sh.tagP("--restore", table); done != preview || done.Start != "restored" || done.Changes.Moved != 15 {
			t.Errorf("got %+v after the preview %+v", done, preview)
		}
		sh.wantDump(good)
	}
	sh.tagP(append(usual, "--only-new")...)
	if next := sh.tagP(usual...); next.Start != "previous" || next.Changes.Moved != 0 {
		t.Errorf("the next run gave %+v", next)
	}
}

func TestRestoreOfATableFromElsewhere(t *testing.T) {
	sh := newShell(t)
	sh.addTriangles(0, 3)
	sh.tagP("--community-nodes", "--levels")
	sh.cypher("MATCH (c:Community) SET c.summary = 'about ' + c.id")
	table, folder := sh.file("t.csv", "node,community\n0,1\n1,1\n2,1\n3,50\n4,50\n5,50\n99,70\n"), t.TempDir()
	sh.run(4, "tag", "--label", "P", "--restore", table, "--max-lost", "0.2")
	got := sh.tagP("--restore", table, "-o", filepath.Join(folder, "n.csv"), "-o", filepath.Join(folder, "r.html"),
		"-o", filepath.Join(folder, "g.gexf"), "--community-output", filepath.Join(folder, "c.csv"))
	if got.Cleared != 3 || got.Restored.Untagged != 3 || got.Restored.Unknown != 1 || got.Changes.Moved != 6 {
		t.Errorf("got %+v", got)
	}
	l := library{Server: sh.server}
	l.holds(t, "P", "[n.community, size(keys(n))]", "[[1 4] [1 4] [1 4] [50 4] [50 4] [50 4] [<nil> 2] [<nil> 2] [<nil> 2]]")
	l.holds(t, "Community", "[n.id, n.summary]", "[[1 about 0] [50 about 1]]") // Each node follows its members.
	l.holds(t, "RetiredCommunity", "n.summary", "[about 2]")
	if again := sh.tagP("--restore", filepath.Join(folder, "n.csv")); again.Written+again.Cleared != 0 {
		t.Errorf("its own output gave %+v", again)
	}

	sh.addTriangles(3, 4)
	sh.tagP("--community-nodes")
	l.holds(t, "Community", "[n.id > 70, n.summary]", "[[false about 0] [false about 2] [false about 1] [true <nil>]]")
}

func TestRestoreRefusesABadTable(t *testing.T) {
	sh := newShell(t)
	sh.addTriangles(0, 2)
	sh.cypher("CREATE (:Q {id: 0})-[:T]->(:Q {id: 1})")
	sh.tagP("--community-nodes")
	sh.run(0, "tag", "--label", "Q", "--key", "id")
	before := sh.dump()
	const flat, levels = "node,community\n", "node,community,communities\n"
	for text, want := range map[string]string{
		"":                                     "empty",
		flat:                                   "gives no node a community",
		flat + "70,1\n71,1\n":                  "no row is about a node",
		flat + "0,1\n1,1\n0,0\n":               "second row",
		flat + "0,1\n1,red\n":                  "not an integer",
		flat + "0,1\n1,1\n2":                   "line 4",
		flat + "0,2\n1,2\n":                    "another job",
		levels + "0,1,1 5\n1,1,1 6\n":          "do not nest",
		levels + "0,1,1 5\n1,1,1\n":            "another number of levels",
		levels + "0,1,4 5\n1,1,4 5\n":          "none of them is the column community",
		levels + "0,0,0 0\n1,1,1 0\n2,1,1 0\n": "different communities",
	} {
		if result := sh.run(1, "tag", "--label", "P", "--restore", sh.file("t.csv", text)); !strings.Contains(result.Stderr, want) {
			t.Errorf("%q gave %q, want %q", text, result.Stderr, want)
		}
	}
	table := sh.file("t.csv", flat+"0,1\n")
	for _, flags := range [][]string{{"--only-new"}, {"--start", "fresh"}, {"--previous", table}, {"-o", table}} {
		sh.run(2, append([]string{"tag", "--label", "P", "--restore", table}, flags...)...)
	}
	sh.wantDump(before)
}
