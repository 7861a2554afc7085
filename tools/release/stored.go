package main

import (
	"cmp"
	"context"
	"fmt"
	"maps"
	"math"
	"math/rand/v2"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/commtag/commtag/tools/internal/must"
)

// A sample is a graph that a release has tagged. Its edges are in LABEL.csv,
// and its node table in LABEL-nodes.csv.
type sample struct {
	label, property string
	// nested adds levels, community nodes, and the node table in Parquet too.
	nested bool
}

// The default splits the first graph coarsely and the second finely, so a later
// release that prefers another scale is tempted to move the nodes of either.
var samples = []sample{{"Karate", "community", false}, {"Neighbours", "area", false}, {"Regions", "region", true}}

func (s sample) edges() string { return strings.ToLower(s.label) + ".csv" }

// tables names the sample's node tables, the CSV first.
func (s sample) tables() []string {
	stem := strings.ToLower(s.label) + "-nodes"
	if s.nested {
		return []string{stem + ".csv", stem + ".parquet"}
	}
	return []string{stem + ".csv"}
}

// detect is the command line that finds the sample's communities, still without an output.
func (s sample) detect() string {
	if s.nested {
		return "detect " + s.edges() + " --levels"
	}
	return "detect " + s.edges()
}

// tag is the command line that stores them.
func (s sample) tag() string {
	if s.nested {
		return "tag --levels --community-nodes" + s.flags()
	}
	return "tag" + s.flags()
}

// load is the command line that merges the graph into the database.
func (s sample) load(uri string) string {
	return "convert " + s.edges() + " " + uri + " --label " + s.label
}

// flags select the sample's tags, for tag and untag.
func (s sample) flags() string { return " --label " + s.label + " --community-property " + s.property }

// recordStored tags the samples on the empty server, and saves the result in dir.
func (p program) recordStored(ctx context.Context, checkout, dir string) {
	karate := must.Get(os.ReadFile(filepath.Join(checkout, "examples", "karate.gml")))
	p.write(map[string]string{
		"karate.gml":     string(karate),
		"neighbours.csv": nearestNeighbours(400, 6),
		"regions.csv":    nearestNeighbours(300, 5),
	})
	p.run(ctx, "convert karate.gml karate.csv")
	files := map[string]string{}
	for _, s := range samples {
		p.run(ctx, s.detect()+" -o "+strings.Join(s.tables(), " -o "))
		p.run(ctx, s.load(p.server.URI))
		p.run(ctx, s.tag()+" --index")
		for _, name := range append(s.tables(), s.edges()) {
			files[name] = string(must.Get(os.ReadFile(filepath.Join(p.dir, name))))
		}
	}
	must.Get(p.server.Query(ctx, "MATCH (c:Community) SET c.summary = 'about ' + c.id", nil))
	files["database.cypher"] = p.dump(ctx)
	must.Do(writeFiles(dir, files))
}

// nearestNeighbours returns an edge table that joins each of n random points in a square to the k nearest.
func nearestNeighbours(n, k int) string {
	random := rand.New(rand.NewPCG(1, 1))
	x, y, order := make([]float64, n), make([]float64, n), make([]int, n)
	for i := range n {
		x[i], y[i], order[i] = random.Float64(), random.Float64(), i
	}
	var table strings.Builder
	table.WriteString("source,target\n")
	seen := map[[2]int]bool{}
	for i := range n {
		distance := func(j int) float64 { return math.Hypot(x[i]-x[j], y[i]-y[j]) }
		slices.SortFunc(order, func(a, b int) int { return cmp.Compare(distance(a), distance(b)) })
		for _, j := range order[1 : k+1] {
			seen[[2]int{i, j}] = true
			if !seen[[2]int{j, i}] {
				fmt.Fprintf(&table, "%d,%d\n", i, j)
			}
		}
	}
	return table.String()
}

// dump returns a statement on each line for every constraint, index and node, and
// for each type of relationship to community nodes. The others are those of the edge tables.
func (p program) dump(ctx context.Context) string {
	var lines []string
	for _, show := range []string{
		"SHOW CONSTRAINTS YIELD createStatement",
		"SHOW INDEXES YIELD createStatement, type, owningConstraint WHERE type <> 'LOOKUP' AND owningConstraint IS NULL",
	} {
		for _, row := range must.Get(p.server.Query(ctx, show, nil)) {
			lines = append(lines, fmt.Sprint(row["createStatement"], ";"))
		}
	}
	rows := must.Get(p.server.Query(ctx, `MATCH (n) WITH n, reduce(all = '', label IN labels(n) | all + ':' + label) AS labels
		RETURN labels, properties(n) AS properties ORDER BY labels, n.id, n.property`, nil))
	for _, row := range rows {
		lines = append(lines, fmt.Sprintf("CREATE (%s %s);", row["labels"], literal(row["properties"])))
	}
	rows = must.Get(p.server.Query(ctx, `MATCH (a)-[r]->(b:Community) WITH a, r, b ORDER BY a.id, b.id
		RETURN type(r) AS type, CASE WHEN a:Community THEN 'Community' ELSE labels(a)[0] END AS label,
			collect([a.id, b.id, properties(r)]) AS rows ORDER BY type`, nil))
	for _, row := range rows {
		lines = append(lines, fmt.Sprintf("UNWIND %s AS row MATCH (a:%s {id: row[0]}), (b:Community {id: row[1]}) CREATE (a)-[r:%s]->(b) SET r = row[2];",
			literal(row["rows"]), row["label"], row["type"]))
	}
	return strings.Join(lines, "\n") + "\n"
}

// literal spells in Cypher the kinds of value that commtag stores.
func literal(value any) string {
	var parts []string
	switch value := value.(type) {
	case string:
		return strconv.Quote(value)
	case float64:
		return fmt.Sprintf("toFloat('%v')", value)
	case time.Time:
		return "datetime('" + value.Format(time.RFC3339Nano) + "')"
	case []any:
		for _, item := range value {
			parts = append(parts, literal(item))
		}
		return "[" + strings.Join(parts, ", ") + "]"
	case map[string]any:
		for _, name := range slices.Sorted(maps.Keys(value)) {
			parts = append(parts, name+": "+literal(value[name]))
		}
		return "{" + strings.Join(parts, ", ") + "}"
	}
	return fmt.Sprint(value)
}
