package neo4j_test

import (
	"compress/gzip"
	"encoding/csv"
	"encoding/json"
	"maps"
	"os"
	"slices"
	"strings"
	"testing"

	"github.com/commtag/commtag/algo/prepare"
	"github.com/commtag/commtag/connector"
)

// customers holds generated customers with products, devices and payments, and their planted segments and fraud rings.
const customers = "testdata/customers/"

var (
	segmentFlags = strings.Fields("--via BOUGHT --time at --half-life 180d")
	ringFlags    = strings.Fields(`-a components --type PAID --via USED --via LIVES_AT --via FROM_IP --via-max 20
		--weight amount --time at --half-life 90d --min-weight 0.5
		--type-weight USED=5 --type-weight LIVES_AT=2 --type-weight FROM_IP=0.5 --type-weight PAID=0.001`)
)

// A linkSummary is what these tests read of the output of --json.
type linkSummary struct {
	Nodes, Edges, Communities, Written int
	Truth                              struct{ AMI float64 }
	Links                              prepare.Report
	Warnings                           []string
}

func (sh shell) linked(command string, flags ...string) (s linkSummary) {
	sh.t.Helper()
	result := sh.run(0, slices.Concat(strings.Fields(command), flags, []string{"--json"})...)
	if err := json.Unmarshal([]byte(result.Stdout), &s); err != nil {
		sh.t.Fatalf("%v in %v", err, result)
	}
	return s
}

func customerRows(t *testing.T, name string) [][]string {
	t.Helper()
	file, err := os.Open(customers + name)
	if err != nil {
		t.Fatal(err)
	}
	defer file.Close()
	text, err := gzip.NewReader(file)
	if err != nil {
		t.Fatal(err)
	}
	rows, err := csv.NewReader(text).ReadAll()
	if err != nil {
		t.Fatal(err)
	}
	return rows[1:]
}

// loadCustomers stores the rows last first, with real dates, and with some of the relationships
// pointing away from their thing. The things keep no key.
func (sh shell) loadCustomers() {
	sh.cypher("CREATE CONSTRAINT FOR (n:Loaded) REQUIRE n.id IS UNIQUE")
	byType, names := map[string][][]string{}, map[string]bool{}
	for _, row := range slices.Backward(customerRows(sh.t, "edges.csv.gz")) {
		byType[row[2]], names[row[0]], names[row[1]] = append(byType[row[2]], row), true, true
	}
	sh.server.Run(sh.t, "UNWIND $names AS id CREATE (:Loaded {id: id})", map[string]any{"names": slices.Collect(maps.Keys(names))})
	for kind, rows := range byType {
		pattern := "(a)-[r:" + kind + "]->(b)"
		if kind == "LIVES_AT" {
			pattern = "(a)<-[r:" + kind + "]-(b)"
		}
		for batch := range slices.Chunk(rows, 20_000) {
			sh.server.Run(sh.t, "UNWIND $rows AS row MATCH (a:Loaded {id: row[0]}) MATCH (b:Loaded {id: row[1]}) CREATE "+pattern+
				" SET r.amount = toFloat(row[3]), r.at = date(nullIf(row[4], ''))", map[string]any{"rows": batch})
		}
	}
	sh.cypher(`MATCH (n:Loaded) WHERE n.id =~ 'c\\d+' SET n:Customer`)
	sh.cypher("MATCH (n:Loaded&!Customer) REMOVE n.id")
}

// communitiesIn reads a node table.
func communitiesIn(t *testing.T, path string) map[string]string {
	t.Helper()
	rows, err := csv.NewReader(strings.NewReader(readText(t, path))).ReadAll()
	if err != nil {
		t.Fatal(err)
	}
	community := map[string]string{}
	for _, row := range rows[1:] {
		community[row[0]] = row[1]
	}
	return community
}

// ringsFound counts the planted rings that overlap a community with a Jaccard index of 0.8.
func ringsFound(t *testing.T, community map[string]string) (found int) {
	sizes, ringSizes, shared := map[string]int{}, map[string]int{}, map[[2]string]int{}
	for _, id := range community {
		sizes[id]++
	}
	for _, row := range customerRows(t, "rings.csv.gz") {
		ringSizes[row[1]]++
		shared[[2]string{row[1], community[row[0]]}]++
	}
	for pair, both := range shared {
		if 5*both >= 4*(ringSizes[pair[0]]+sizes[pair[1]]-both) {
			found++
		}
	}
	return found
}

func TestSegmentsAndRingsFromTheFileAndFromNeo4j(t *testing.T) {
	sh := newShell(t)
	sh.loadCustomers()
	ofFile, ofNeo4j := sh.file("file.csv", ""), sh.file("neo4j.csv", "")
	both := func(property string, flags []string, more ...string) linkSummary {
		t.Helper()
		tag := "tag --label Customer --key id --community-property " + property
		file := sh.linked("detect "+customers+"edges.csv.gz --threads 1", slices.Concat(flags, more, []string{"-o", ofFile})...)
		first := sh.linked(tag+" --threads 3", slices.Concat(flags, more, []string{"-o", ofNeo4j})...)
		if !maps.Equal(communitiesIn(t, ofFile), communitiesIn(t, ofNeo4j)) || !slices.Equal(file.Links.Types, first.Links.Types) {
			t.Errorf("%s: the file gives %+v, and Neo4j %+v", property, file, first)
		}
		if len(file.Warnings)+len(first.Warnings) > 0 {
			t.Errorf("%s: warnings %q and %q", property, file.Warnings, first.Warnings)
		}
		if tagged := sh.count("MATCH (n) WHERE n." + property + " IS NOT NULL RETURN count(n)"); tagged != 6000 || first.Written != 6000 {
			t.Errorf("%s: %d nodes are tagged, want the 6000 customers", property, tagged)
		}
		if again := sh.linked(tag, flags...); again.Written != 0 || len(again.Warnings) > 0 {
			t.Errorf("%s: an unchanged rerun gives %+v", property, again)
		}
		return first
	}

	ami := both("segment", segmentFlags, "--truth", customers+"segments.csv.gz").Truth.AMI
	both("ring", ringFlags)
	rings := ringsFound(t, communitiesIn(t, ofNeo4j))
	if t.Logf("AMI %.4f, %d rings", ami, rings); ami < 0.82 || rings != 40 {
		t.Error("want an AMI of 0.82, and 40 rings")
	}

	// A twin of a ring's member is placed by a small part of the graph, and the full run agrees.
	sh.cypher(`MATCH (c:Customer {id: 'c17'}) CREATE (twin:Customer {id: 'twin'}) WITH *
		CALL (*) { MATCH (c)-[r:BOUGHT]->(thing) CREATE (twin)-[:BOUGHT {at: r.at}]->(thing) }
		CALL (*) { MATCH (c)-[r:USED]->(thing) CREATE (twin)-[:USED {at: r.at}]->(thing) }`)
	for property, flags := range map[string][]string{"segment": segmentFlags, "ring": ringFlags} {
		s := sh.linked("tag --label Customer --key id --only-new --community-property "+property, flags...)
		alike := sh.count("MATCH (a:Customer {id: 'c17'}), (b:Customer {id: 'twin'}) WHERE a." + property + " = b." + property + " RETURN count(*)")
		if s.Written != 1 || alike != 1 || s.Links.Edges == 0 || s.Links.Edges > 5000 {
			t.Errorf("%s: --only-new gives %+v, and puts the twins together: %d", property, s, alike)
		}
	}
}

// addShoppers creates two groups of four, each with a product of its own.
func (sh shell) addShoppers() {
	sh.cypher("CREATE CONSTRAINT FOR (n:C) REQUIRE n.id IS UNIQUE")
	sh.cypher(`UNWIND range(0, 7) AS i CREATE (c:C {id: i}) MERGE (p:Product {id: i / 4})
		CREATE (c)-[:BOUGHT {amount: CASE i WHEN 0 THEN -5 ELSE 20 END, at: date('2026-06-30')}]->(p)`)
}

func TestNegativeWeightsAndTypesWithoutWeights(t *testing.T) {
	sh := newShell(t)
	sh.addShoppers()
	detect := "detect " + sh.server.URI + " --label C --weight amount "
	for _, selection := range []string{"--via BOUGHT", "--label Product --key id --type BOUGHT"} {
		wantWords(t, sh.run(1, strings.Fields(detect+selection)...).Stderr, "the weight -5", "--negative drop")
		s := sh.linked(detect + selection + " --negative drop -a components")
		wantWords(t, strings.Join(s.Warnings, "\n"), "negative weight were left out (1 of them)")
		if s.Communities != 3 {
			t.Errorf("%s: %+v", selection, s)
		}
	}

	sh.cypher("MATCH (a:C), (b:C) WHERE a.id < b.id AND a.id / 4 = b.id / 4 CREATE (a)-[:SAME_DEVICE]->(b)")
	sh.cypher("MATCH (a:C), (b:C {id: a.id + 4}) CREATE (a)-[:PAID {amount: 30}]->(b)")
	for _, flags := range []string{"", "--type SAME_DEVICE --type PAID", "--min-weight 1"} {
		wantWords(t, strings.Join(sh.linked(detect+flags).Warnings, "\n"), `no edge of the type "SAME_DEVICE" has the weight "amount"`)
	}
	if s := sh.linked(detect + "--type-weight SAME_DEVICE=100"); s.Communities != 2 || len(s.Warnings) != 1 {
		t.Errorf("want two groups, and only the warning that one type outweighs the other: %+v", s)
	}
}

func TestEveryKindOfTimeInNeo4j(t *testing.T) {
	sh := newShell(t)
	sh.cypher(`WITH [date('2026-03-29'), datetime('2026-03-29T01:00[Europe/Berlin]'), datetime('2026-03-28T19:00-05:00'),
		localdatetime('2026-03-29T00:00'), 1774742400, 1774742400000, 1774742400.0, '29 March 2026'] AS times
		UNWIND range(0, size(times)) AS i CREATE (:C {id: 2 * i})-[:T {at: times[i]}]->(:C {id: 2 * i + 1})`)
	db, err := connector.Open(t.Context(), connector.Config{URI: sh.server.URI, Password: sh.server.Password})
	if err != nil {
		t.Fatal(err)
	}
	defer db.Close()
	for _, sel := range []connector.Selection{
		{Key: "id", Time: "at"},
		{Key: "id", Time: "when", Query: "MATCH (source)-[r]->(target) RETURN source, target, r.at AS when, type(r) AS type"},
	} {
		pulled, err := db.Pull(t.Context(), sel, connector.PullOptions{})
		if err != nil {
			t.Fatal(err)
		}
		times := slices.Sorted(slices.Values(pulled.EdgeTable.Time))
		if len(times) != 9 || times[1] != 1774742400000 || times[8] != times[1] || times[0] >= 0 || !slices.Equal(pulled.EdgeTable.Types, []string{"T"}) {
			t.Errorf("%+v gives %+v", sel, pulled.EdgeTable)
		}
	}
	sh.cypher("MATCH (:C {id: 0})-[r]->() SET r.at = duration('P1D')")
	wantWords(t, sh.run(1, "detect", sh.server.URI, "--key", "id", "--time", "at", "--half-life", "1d").Stderr, `between "0" and "1"`, "not a time")
}

func TestRefusedLinksWriteNothing(t *testing.T) {
	sh := newShell(t)
	sh.addShoppers()
	sh.cypher("MATCH (a:C {id: 0}), (b:C {id: 1}) CREATE (a)-[:KNOWS {since: 2020}]->(b)")
	for flags, want := range map[string]string{
		"--via BOUGTH": `did you mean "BOUGHT"`,
		"--via KNOWS":  "--via KNOWS leads from no selected node to a thing",
		"--via BOUGHT --time when --half-life 1d":  `no property "when"`,
		"--via BOUGHT --time since --half-life 1d": `no selected relationship has a value for "since"`,
		"--via BOUGHT --weight since":              `no selected relationship has the property "since"`,
		"--via BOUGHT --min-weight 2":              "leaves none of the 12 links",
		"--via BOUGHT --via-max 3":                 "leaves no link",
		"--type-weight KNOW=2":                     `did you mean "KNOWS"`,
	} {
		wantWords(t, sh.run(1, strings.Fields("tag --label C "+flags)...).Stderr, want)
	}
	if sh.tagged() != 0 {
		t.Error("a refused run tagged nodes")
	}
}

func TestLinksWithCommunityNodesAndOnlyNew(t *testing.T) {
	sh := newShell(t)
	sh.addShoppers()
	sh.cypher("CREATE (:C {id: 8})")
	// The relationships to the community nodes must not pass for shared things.
	const tag = "tag --label C --via * --levels --community-nodes --time at --half-life 30d --min-weight 0.1"
	first, again := sh.linked(tag), sh.linked(tag)
	if first.Communities != 3 || again.Written != 0 || again.Links.Edges != 8 {
		t.Fatalf("%+v, and then %+v", first, again)
	}
	if got := sh.count("MATCH (c:Community) WHERE c.size = 4 RETURN count(c)"); got != 2 {
		t.Errorf("%d community nodes have the four customers", got)
	}
	wantWords(t, sh.run(1, strings.Fields(tag+" --only-new --via-max 9")...).Stderr, "via_max")

	// The lone node buys at last, and so does a new one. Another shares only something old, whose
	// age no time in its surroundings shows.
	sh.cypher(`MATCH (lone:C {id: 8}), (p:Product {id: 1}), (old:C {id: 0}) CREATE (lone)-[:BOUGHT]->(p)<-[:BOUGHT]-(:C {id: 9}),
		(:C {id: 10})-[:BOUGHT {at: date('2020-01-01')}]->(:Product)<-[:BOUGHT {at: date('2020-01-01')}]-(old)`)
	if s := sh.linked(tag + " --only-new"); s.Written != 3 || s.Communities != 3 {
		t.Errorf("--only-new gives %+v", s)
	}
	if got := sh.count("MATCH (a:C {id: 4}), (b:C {community: a.community}) RETURN sum(b.id)"); got != 4+5+6+7+8+9 {
		t.Errorf("the ids of the second group add up to %d", got)
	}
	sh.cypher("MATCH (n:C {id: 10})-[:BOUGHT]->(p) CREATE (:C {id: 11})-[:BOUGHT {at: date('2020-01-01')}]->(p)")
	if s := sh.linked(tag + " --only-new"); s.Written != 1 || s.Communities != 4 || s.Links.Edges != 3 {
		t.Errorf("an old purchase alone gives %+v", s)
	}
	if s := sh.linked(tag + " --only-new"); s.Written != 0 || s.Links.Edges != 0 {
		t.Errorf("with nothing new, --only-new gives %+v", s)
	}
	if s := sh.linked(tag); s.Written != 0 {
		t.Errorf("the full run disagrees: %+v", s)
	}
}

func TestOnlyNewReadsASampleOfAHub(t *testing.T) {
	sh := newShell(t)
	sh.cypher("CREATE (hub:Product) WITH hub UNWIND range(1, 3000) AS i CREATE (:C {id: i})-[:BOUGHT]->(hub)")
	const tag = "tag --label C --key id --via BOUGHT -a components"
	wantWords(t, strings.Join(sh.linked(tag).Warnings, "\n"), "has 3000 members and carries 100%")
	sh.cypher("MATCH (hub:Product) CREATE (:C {id: 0})-[:BOUGHT]->(hub)")
	s := sh.linked(tag + " --only-new")
	wantWords(t, strings.Join(s.Warnings, "\n"), "read only in part")
	if s.Written != 1 || s.Communities != 1 || s.Links.Edges > 1002 {
		t.Errorf("--only-new gives %+v", s)
	}
}
