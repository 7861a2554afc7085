package neo4j_test

import (
	"encoding/json"
	"errors"
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/commtag/commtag/algo"
	"github.com/commtag/commtag/connector"
	"github.com/commtag/commtag/writeback"
)

// newPerson creates a Person with the id, who knows the others.
func newPerson(id int, knows ...int) string {
	list, _ := json.Marshal(append([]int{}, knows...))
	return fmt.Sprintf("CREATE (n:Person {id: %d}) WITH n MATCH (m:Person) WHERE m.id IN %s CREATE (n)-[:KNOWS]->(m)", id, list)
}

// twoCliques has the Persons 0 to 4, and 5 to 8.
const twoCliques = `UNWIND range(0, 8) AS i CREATE (n:Person {id: i, team: i / 5}) WITH collect(n) AS all
	UNWIND all AS a UNWIND all AS b WITH a, b WHERE a.id < b.id AND a.team = b.team CREATE (a)-[:KNOWS]->(b)`

func TestPullNewReadsOnlyTheSurroundings(t *testing.T) {
	l := newLibrary(t, twoCliques, "MATCH (n) SET n.c = n.team", newPerson(20, 0, 1), newPerson(21, 20, 2),
		`MATCH (a {id: 20}), (b {id: 21}), (c {id: 3}), (d {id: 5}) SET d:Firm
		CREATE (a)-[:KNOWS {weight: 2}]->(b), (c)-[:KNOWS]->(a), (a)-[:OTHER]->(d), (a)-[:KNOWS]->(:Bystander {id: 30})`)
	const near = "0 1 2 3 20 21 | 0-1=1 0-2=1 0-3=1 0-20=1 1-2=1 1-3=1 1-20=1 2-3=1 2-21=1 3-20=1 20-21=3 [4 5] map[0:5 1:4]"
	type sel = connector.Selection
	for name, c := range map[string]struct {
		sel      sel
		allNodes bool
		want     string
	}{
		"a label":     {sel: people("KNOWS"), want: near},
		"all nodes":   {sel: people("KNOWS"), allNodes: true, want: "0 1 2 3 4 5 6 7 8 20 21 | 0-1=1 0-2=1 0-3=1 0-20=1 1-2=1 1-3=1 1-20=1 2-3=1 2-21=1 3-20=1 20-21=3 [9 10] map[0:5 1:4]"},
		"a condition": {sel: sel{Key: "id", Where: "n.id IN [1, 20] AND (n)--() AND EXISTS { (n)--(i) }"}, want: "1 20 | 1-20 [1] map[0:1]"},
		"two labels":  {sel: sel{Labels: []string{"Firm", "Person"}, Key: "id", Where: "n.id = 5"}, want: "Firm:5 | [] map[1:1]"},
		"a query":     {sel: sel{Key: "id", Query: "MATCH (source)-[:OTHER]->(target) RETURN source, target"}, want: "5 20 | 5-20 [1] map[1:1]"},
	} {
		t.Run(name, func(t *testing.T) {
			around, err := l.db.PullNew(t.Context(), c.sel, "c", connector.NewOptions{AllNodes: c.allNodes})
			if err != nil {
				t.Fatal(err)
			}
			got := fmt.Sprint(spell(around.Graph), " ", around.New, " ", around.Sizes)
			// A few tagged nodes come along without their edges, and may be any.
			if c.want == near && len(around.New) == 2 && around.Graph.Order() <= 8 {
				_, rest, _ := strings.Cut(got, "|")
				got = "0 1 2 3 20 21 |" + strings.Replace(rest, fmt.Sprint(around.New), "[4 5]", 1)
			}
			if got != c.want || len(around.Warnings) > 0 {
				t.Errorf("got  %s %q\nwant %s", got, around.Warnings, c.want)
			}
		})
	}
}

func TestPullNewDoesNotFollowAHub(t *testing.T) {
	l := newLibrary(t, "CREATE (hub:Person {id: 0, c: 0}) WITH hub UNWIND range(1, 5000) AS i CREATE (hub)-[:KNOWS]->(:Person {id: i, c: 0})",
		newPerson(-1, 0, 1, 2500, 5000))
	for _, listed := range []bool{false, true} {
		opt := connector.PullOptions{MaxNodes: 10, MaxEdges: 10, ListEdges: listed}
		around, err := l.db.PullNew(t.Context(), byID, "c", connector.NewOptions{PullOptions: opt})
		if err != nil {
			t.Fatal(err)
		}
		if around.Graph.Degree(0) != 4 || around.Graph.Degree(1) != 4 || around.Relationships != 7 || around.Sizes[0] != 5001 {
			t.Errorf("with ListEdges %v, got %s from %d relationships, and the sizes %v", listed, spell(around.Graph), around.Relationships, around.Sizes)
		}
	}
}

func TestOnlyNew(t *testing.T) {
	l := newLibrary(t, twoCliques)
	run := func(m writeback.Method, opt writeback.Options) (*writeback.Report, error) {
		opt.OnlyNew, opt.CommunityNodes, opt.Levels = true, true, true
		return writeback.Run(t.Context(), l.db, byID, m, opt)
	}
	must := func(opt writeback.Options) *writeback.Report {
		t.Helper()
		report, err := run(writeback.Method{}, opt)
		if err != nil {
			t.Fatal(err)
		}
		return report
	}
	if first := must(writeback.Options{}); first.Written != 9 || first.NewNodes != nil {
		t.Errorf("with no earlier run, got %+v; want a full one", first)
	}
	for _, cypher := range []string{
		newPerson(10, 0, 1, 2, 5, 6), newPerson(11), newPerson(12, 8), newPerson(13, 12), newPerson(14, 12, 13), newPerson(15, 12, 13, 14),
		// A full run would now move 4.
		"MATCH (n {id: 4})-[r]-() DELETE r WITH DISTINCT n MATCH (m {team: 1}) CREATE (n)-[:KNOWS]->(m)",
	} {
		l.Run(t, strings.Replace(cypher, "-[r]-", "-[r:KNOWS]-", 1), nil)
	}
	before := l.Dump(t, connector.JobLabel)
	mustCount(t, must(writeback.Options{DryRun: true}), 6, 9, 0)
	_, err := run(writeback.Method{Options: algo.Options{MaxSize: 4}}, writeback.Options{})
	mustMention(t, err, "--only-new", "max_size")
	if _, err = run(writeback.Method{}, writeback.Options{MaxLargest: new(0.39)}); !errors.As(err, new(*writeback.GuardError)) {
		t.Errorf("got %v, want the guard to stop 6 of 15 nodes in one community", err)
	}
	wantLines(t, l.Dump(t, connector.JobLabel), before)

	report := must(writeback.Options{})
	mustCount(t, report, 6, 9, 0)
	if n := report.NewNodes; len(n.Nodes) != 6 || n.NewCommunities != 2 || n.Selected != 15 || n.Communities != 4 || n.Largest != 6 {
		t.Errorf("got %+v", n)
	}
	l.holds(t, "Person", "n.community", "[0 0 0 0 0 1 1 1 1 0 3 2 2 2 2]")
	l.holds(t, "Person", "n.communities[0] = n.community", "["+strings.Repeat("true ", 14)+"true]")
	l.holds(t, "Person", "n.bridgeTo", "[- - - - - - - - - [1] - - - - -]")
	l.holds(t, "Community", "[n.id, n.size, COUNT { (n)<-[:IN_COMMUNITY]-() }]", "[[0 6 6] [1 4 4] [2 4 4]]")
	mustCount(t, must(writeback.Options{}), 0, 15, 0)

	// The ids that it gave out are not given out again.
	l.Run(t, "MATCH (n:Person {id: 11}) DETACH DELETE n", nil)
	l.Run(t, newPerson(16), nil)
	must(writeback.Options{})
	if id := l.Int(t, "MATCH (n:Person {id: 16}) RETURN n.community", nil); id != 4 {
		t.Errorf("the next community is %d, want 4", id)
	}
}

func TestTagOnlyNewFromTheCommandLine(t *testing.T) {
	sh := newShell(t)
	for name, c := range map[string]struct {
		flags []string
		want  int // the community of the new node
	}{
		"plain":    {nil, 0},
		"a query":  {[]string{"--query", "MATCH (source)-[:KNOWS]->(target) RETURN source, target"}, 0},
		"max size": {[]string{"--max-size", "5"}, 1},
		"groups":   {[]string{"--group-by", "team"}, 1},
		"fixed":    {[]string{"--fixed", sh.file("fixed.csv", "node,value\n0,a\n8,b\n10,b\n")}, 1},
	} {
		t.Log(name)
		sh.server.Wipe(t)
		sh.cypher(twoCliques)
		tag := slices.Concat([]string{"tag", "--label", "Person", "--key", "id"}, c.flags)
		sh.run(0, tag...)
		sh.cypher(newPerson(10, 0, 1, 5) + " SET n.team = 1")
		result := sh.run(0, append(tag, "--only-new", "--json")...)
		var s struct {
			runSummary
			OnlyNew struct{ Nodes int } `json:"only_new"`
		}
		err := json.Unmarshal([]byte(result.Stdout), &s)
		if got := sh.count("MATCH (n {id: 10}) RETURN n.community"); err != nil || got != c.want || s.Written != 1 || s.Nodes != 10 || s.Communities != 2 || s.OnlyNew.Nodes != 1 {
			t.Errorf("the new node is in %d, want %d: %v", got, c.want, result)
		}
		if warned := strings.Contains(result.Stderr, "warning"); warned != (name == "a query") {
			t.Errorf("warned: %v", result)
		}
	}
	wantWords(t, sh.run(2, "tag", "--only-new", "-o", "nodes.csv").Stderr, "--only-new", "--output")
}
