package neo4j_test

import (
	"encoding/json"
	"fmt"
	"math/rand/v2"
	"os"
	"path/filepath"
	"reflect"
	"slices"
	"strings"
	"testing"
)

// An editedGraph has planted groups, which come and go. A node's group is its id / groupSpan.
type editedGraph struct {
	*rand.Rand
	edges  [][]int
	groups int
}

const groupSpan = 100

func (g *editedGraph) addGroup() {
	first, size := g.groups*groupSpan, 5+g.IntN(10)
	g.groups++
	if len(g.edges) > 0 {
		g.edges = append(g.edges, []int{g.anyNode(), first})
	}
	for v := range size {
		for w := range v {
			if g.IntN(3) > 0 {
				g.edges = append(g.edges, []int{first + w, first + v})
			}
		}
	}
}

func (g *editedGraph) anyNode() int { return g.edges[g.IntN(len(g.edges))][g.IntN(2)] }

// edit drops the newest group on every third step, since its id is the one that a table forgets.
func (g *editedGraph) edit(step int) {
	node := g.anyNode()
	g.edges = slices.DeleteFunc(g.edges, func(e []int) bool {
		return slices.Contains(e, node) || g.IntN(30) == 0 || step%3 == 2 && max(e[0], e[1])/groupSpan == g.groups-1
	})
	for range 8 {
		if v, w := g.anyNode(), g.anyNode(); v != w {
			g.edges = append(g.edges, []int{v, w})
		}
	}
	if step%3 != 2 {
		g.addGroup()
	}
}

func TestAFileJobAndANeo4jJobAgreeThroughEdits(t *testing.T) {
	for seed, levels := range []bool{false, true} {
		sh := newShell(t)
		sh.cypher("CREATE CONSTRAINT IF NOT EXISTS FOR (n:N) REQUIRE n.id IS UNIQUE")
		g := &editedGraph{Rand: rand.New(rand.NewPCG(uint64(seed), 21))}
		for range 8 {
			g.addGroup()
		}
		config := sh.file("jobs.json",
			`{"jobs": [{"name": "file", "source": {"file": "edges.txt"}, "detect": {"previous": "nodes.csv"}, "outputs": ["nodes.csv"]}]}`)
		dir, gone := filepath.Dir(config), 0
		for step := range 9 {
			g.edit(step)
			sh.mirror(g.edges, filepath.Join(dir, "edges.txt"))
			flags := []string{"--json", fmt.Sprint("--levels=", levels)}
			if step == 4 || step == 5 {
				flags = append(flags, "--max-size", "6")
			}
			onFile := sh.changesOf(append([]string{"run", "-c", config}, flags...))
			inNeo4j := sh.changesOf(append([]string{"tag", "--label", "N"}, flags...))
			if !reflect.DeepEqual(onFile, inNeo4j) {
				t.Errorf("seed %d, step %d: the file job reports %v, and the Neo4j job %v", seed, step, onFile, inNeo4j)
			}
			gone += onFile["gone"]
			table := strings.Split(strings.TrimSpace(readText(t, filepath.Join(dir, "nodes.csv"))), "\n")[1:]
			if stored := sh.storedRows(levels); !slices.Equal(table, stored) {
				t.Fatalf("seed %d, step %d: the table has\n%q\nand Neo4j\n%q", seed, step, table, stored)
			}
		}
		if gone < 3 {
			t.Errorf("seed %d retired only %d ids, which proves little", seed, gone)
		}
	}
}

// mirror gives a file and the database the same edges. Nodes that stay keep their tags.
func (sh shell) mirror(edges [][]int, path string) {
	var text strings.Builder
	for _, e := range edges {
		fmt.Fprintln(&text, e[0], e[1])
	}
	if err := os.WriteFile(path, []byte(text.String()), 0o600); err != nil {
		sh.t.Fatal(err)
	}
	sh.cypher("MATCH (:N)-[r]->() DELETE r")
	sh.server.Run(sh.t, "UNWIND $edges AS e MERGE (a:N {id: e[0]}) MERGE (b:N {id: e[1]}) CREATE (a)-[:T]->(b)", map[string]any{"edges": edges})
	sh.cypher("MATCH (n:N) WHERE NOT (n)--() DELETE n")
}

// changesOf runs commtag, and returns the changes that it reports. Neo4j's lost nodes are a table's vanished ones.
func (sh shell) changesOf(args []string) map[string]int {
	var s struct {
		Changes map[string]int
		Lost    int
	}
	if err := json.Unmarshal([]byte(sh.run(0, args...).Stdout), &s); err != nil {
		sh.t.Fatal(err)
	}
	if s.Changes != nil {
		s.Changes["vanished"] += s.Lost
	}
	return s.Changes
}

// storedRows spells the stored tags as the rows of a node table.
func (sh shell) storedRows(levels bool) (rows []string) {
	const query = `MATCH (n:N) RETURN [n.id, n.community, n.bridge, coalesce(n.bridgeTo, []), n.communities] AS row ORDER BY n.id`
	for _, record := range sh.server.Run(sh.t, query, nil) {
		var cells []string
		for _, value := range record["row"].([]any) {
			cells = append(cells, strings.Trim(fmt.Sprint(value), "[]"))
		}
		if !levels {
			cells = cells[:4]
		}
		rows = append(rows, strings.Join(cells, ","))
	}
	return rows
}
