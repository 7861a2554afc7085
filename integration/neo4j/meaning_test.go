package neo4j_test

import (
	"encoding/json"
	"fmt"
	"reflect"
	"slices"
	"strings"
	"testing"
)

// addCamps creates cliques of five P nodes, from id 0 on, each with a topic of its own. Node 0 also knows three of the second.
func (sh shell) addCamps(camps int) {
	sh.t.Helper()
	sh.cypher("CREATE CONSTRAINT IF NOT EXISTS FOR (n:P) REQUIRE n.id IS UNIQUE")
	sh.cypher(fmt.Sprintf(`UNWIND range(0, %d) AS i
		CREATE (:P {id: i, camp: i / 5, name: "O'Name " + i, bio: 'All about the topic' + i / 5 + ' by author' + i})`, 5*camps-1))
	sh.cypher("MATCH (a:P), (b:P) WHERE a.id < b.id AND (a.camp = b.camp OR a.id = 0 AND b.id IN [5, 6, 7]) CREATE (a)-[:T]->(b)")
}

func (sh shell) wantValue(statement, want string) {
	sh.t.Helper()
	if got := fmt.Sprint(sh.server.Value(sh.t, statement, nil)); got != want {
		sh.t.Errorf("%s\ngives %s, want %s", statement, got, want)
	}
}

func TestCLIStoresScores(t *testing.T) {
	sh := newShell(t)
	sh.addCamps(4)
	job := []string{"tag", "--label", "P", "--community-property", "team"}
	tag := append(slices.Clone(job), "--fixed", "camp")
	scores := append(slices.Clone(tag), "--scores")
	const countScores = "MATCH (n:P) RETURN [count(n.teamBridgeScore), count(n.teamInnerShare)]"

	sh.cypher("MATCH (n:P {id: 3}) SET n.teamInnerShare = 'mine'")
	wantWords(t, sh.run(1, scores...).Stderr, `"teamInnerShare" holds values that commtag did not write`)
	sh.run(0, tag...)
	sh.wantValue(countScores, "[0 1]")
	sh.cypher("MATCH (n:P {id: 3}) REMOVE n.teamInnerShare")

	sh.run(0, scores...)
	sh.wantValue("MATCH (n:P) WITH n ORDER BY n.teamBridgeScore DESC LIMIT 1 RETURN [n.id, n.teamInnerShare]", "[0 0.6]")
	// A value that is nearly right stands.
	sh.cypher("MATCH (a:P {id: 0}), (b:P {id: 1}) SET a.teamInnerShare = 0.5, b.teamInnerShare = 0.5")
	if s := sh.summary(scores...); s.Written != 1 {
		t.Errorf("%d nodes were written, want 1", s.Written)
	}

	// The minutely job keeps the scores, even if it does not ask for them.
	sh.cypher(`CREATE (inner:P {id: 100}), (outer:P {id: 101}) WITH * MATCH (n:P) WHERE n.id IN [10, 11, 12, 15]
		CREATE (outer)-[:T]->(n) WITH * WHERE n.id < 15 CREATE (inner)-[:T]->(n)`)
	wantWords(t, sh.run(0, append(slices.Clone(tag), "--only-new")...).Stderr, "leaves teamBridgeScore to the next full run on 1 of the new nodes")
	sh.wantValue("MATCH (n:P) WHERE n.id >= 100 WITH n ORDER BY n.id RETURN collect([n.teamBridgeScore, n.teamInnerShare])", "[[0 1] [<nil> 0.8]]")
	sh.wantValue(countScores, "[21 22]")
	table := sh.file("nodes.csv", "")
	sh.run(0, append(slices.Clone(scores), "-o", table)...)
	sh.wantValue(countScores, "[22 22]")

	wantWords(t, sh.run(0, tag...).Stderr, `stored scores in the property "teamBridgeScore", which this one removes`)
	sh.wantValue(countScores, "[0 0]")
	if again := sh.run(0, tag...); again.Stderr != "" {
		t.Errorf("a second run without scores warns: %s", again.Stderr)
	}
	sh.run(0, append(slices.Clone(job), "--restore", table)...)
	sh.wantValue(countScores, "[22 22]")
	sh.run(0, "untag", "--label", "P", "--community-property", "team")
	sh.wantValue(countScores, "[0 0]")
}

func TestCLIDescribesCommunityNodes(t *testing.T) {
	sh := newShell(t)
	sh.addCamps(4)
	plain := []string{"tag", "--label", "P", "--fixed", "camp", "--community-nodes"}
	described := append(slices.Clone(plain), "--caption", "name", "--describe", "bio")
	of := func(id int) string { return fmt.Sprintf("MATCH (:P {id: %d})-[:IN_COMMUNITY]->(c) ", id) }

	sh.run(0, plain...)
	sh.cypher(of(5) + "SET c.keywords = ['topic1']") // the user's, though we would choose the same
	wantWords(t, sh.run(0, described...).Stderr, "keywords that commtag did not write", "on 1 of the community nodes")
	sh.wantValue(of(10)+"RETURN [c.top[0], c.keywords]", "[O'Name 10 [topic2]]")
	table := sh.file("nodes.csv", "")
	wantWords(t, sh.run(0, append(slices.Clone(described), "-o", table)...).Stdout, "0 created, 0 updated")
	// A restore keeps them, however it spells the selection.
	sh.run(0, "tag", "--label", "P", "--type", "T", "--restore", table)
	sh.wantValue(of(10)+"RETURN [c.top[0], c.keywords]", "[O'Name 10 [topic2]]")

	sh.cypher("MATCH (n:P {camp: 2}) SET n.bio = 'All about the weather'")
	sh.cypher(of(15) + "SET c.keywords = c.keywords + 'edited'")
	wantWords(t, sh.run(0, append(slices.Clone(described), "--community-output", "-")...).Stdout, ",weather\n")
	sh.wantValue(of(10)+"RETURN c.keywords", "[weather]")

	sh.cypher("CREATE (:P {id: 100, name: 'Ann'})-[:T]->(:P {id: 101}) WITH 1 AS one MATCH (n:P {id: 10}) CREATE (n)-[:T]->(:P {id: 102})")
	sh.run(0, append(slices.Clone(plain), "--only-new")...)
	sh.wantValue(of(100)+"RETURN [c.top, c.keywords]", "[[Ann 101] <nil>]")
	sh.wantValue(of(102)+"RETURN [c.size, c.keywords]", "[6 [weather]]")

	// Our keywords are no reason to retire a node, but the user's are.
	sh.cypher("MATCH (n:P) WHERE n.camp >= 2 OR n.id = 102 DETACH DELETE n")
	sh.run(0, described...)
	sh.wantValue("MATCH (c:RetiredCommunity) RETURN collect(c.keywords)", "[[topic3 edited]]")

	sh.run(0, plain...)
	sh.wantValue(of(0)+"RETURN [c.top[0], [name IN keys(c) WHERE toLower(name) CONTAINS 'keywords']]", "[0 []]")
	sh.wantValue(of(5)+"RETURN c.keywords", "[topic1]")
}

func TestCLIExplainsFromTheSurroundings(t *testing.T) {
	sh := newShell(t)
	sh.addCamps(20)
	sh.run(1, "explain", sh.server.URI, "--label", "P", "0")
	table := sh.file("nodes.csv", "")
	sh.run(0, "tag", "--label", "P", "--fixed", "camp", "--levels", "--scores", "-o", table)
	sh.cypher("MATCH (n:P {id: 10}) CREATE (n)-[:T]->(:P {id: 1000, name: 'New'}), (:P {id: 1001})")
	before := sh.server.Dump(t)

	type explanation struct {
		Whole bool `json:"whole_graph"`
		Nodes []map[string]any
	}
	explain := func(args ...string) (e explanation) {
		t.Helper()
		result := sh.run(0, append([]string{"explain", sh.server.URI, "--json", "--label", "P", "--caption", "name"}, args...)...)
		if err := json.Unmarshal([]byte(result.Stdout), &e); err != nil {
			t.Fatal(err)
		}
		return e
	}
	// The limit on edges shows that most of the 204 were not read.
	near := explain("--max-edges", "60", "0", "O'Name 6", "New", "1001")
	whole := explain("--query", "MATCH (source:P) OPTIONAL MATCH (source)-->(target:P) RETURN source, target", "0", "6", "1000", "1001")
	if near.Whole || !whole.Whole || !reflect.DeepEqual(near.Nodes, whole.Nodes) {
		t.Errorf("the surroundings give\n%+v\nand the whole graph\n%+v", near, whole)
	}
	joined := sh.count("MATCH (n:P {id: 10}) RETURN n.community")
	if near.Nodes[0]["bridge"] != true || near.Nodes[0]["inner_share"] != 0.6 || near.Nodes[2]["would_join"] != float64(joined) {
		t.Errorf("got %+v", near.Nodes)
	}
	if byTable := explain("--communities", table, "--where", "n.id < 1000 // the old ones", "0"); byTable.Whole || !reflect.DeepEqual(byTable.Nodes[0], near.Nodes[0]) {
		t.Errorf("the table gives %+v", byTable)
	}
	// The weights are those of the prepared graph.
	if weighed := explain("--type-weight", "T=2", "--max-edges", "60", "0"); weighed.Whole || !strings.Contains(fmt.Sprint(weighed.Nodes), "weight:8") {
		t.Errorf("with a type's weight, got %+v", weighed)
	}
	if alike := explain("--similar-by", "bio", "--similar-weight", "0.5", "0"); !alike.Whole || reflect.DeepEqual(alike.Nodes[0], near.Nodes[0]) {
		t.Errorf("with links between alike nodes, got %+v", alike)
	}
	wantWords(t, sh.run(1, "explain", sh.server.URI, "--label", "P", "--caption", "name", "Neww").Stderr, `the nearest names are "New" (1000)`)
	if !slices.Equal(before, sh.server.Dump(t)) {
		t.Error("explain changed the database")
	}

	sh.cypher("MATCH (n:P {id: 99}) CREATE (n)-[:T]->(:Q {id: 'a:b'})")
	labels := []string{"--label", "P", "--label", "Q", "--key", "id"}
	wantWords(t, sh.run(0, append([]string{"explain", sh.server.URI, "--max-nodes", "20", "Q:a:b", "P:99"}, labels...)...).Stdout, "It would join community")
}
