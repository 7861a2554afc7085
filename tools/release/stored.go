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
func (p program) recordStored(ctx context.Context, checkout, dir string) error {
	karate, err := os.ReadFile(filepath.Join(checkout, "examples", "karate.gml"))
	if err != nil {
		return err
	}
	graphs := map[string]string{"karate.gml": string(karate), "neighbours.csv": nearestNeighbours(400, 6), "regions.csv": nearestNeighbours(300, 5)}
	if err := writeFiles(p.dir, graphs); err != nil {
		return err
	}
	if _, err := p.run(ctx, "convert karate.gml karate.csv"); err != nil {
		return err
	}
	files := map[string]string{}
	for _, s := range samples {
		detect := s.detect() + " -o " + strings.Join(s.tables(), " -o ")
		for _, line := range []string{detect, s.load(p.server.URI), s.tag() + " --index"} {
			if _, err := p.run(ctx, line); err != nil {
				return err
			}
		}
		for _, name := range append(s.tables(), s.edges()) {
			text, err := os.ReadFile(filepath.Join(p.dir, name))
			if err != nil {
				return err
			}
			files[name] = string(text)
		}
	}
	if _, err := p.server.Query(ctx, "MATCH (c:Community) SET c.summary = 'about ' + c.id", nil); err != nil {
		return err
	}
	if files["database.cypher"], err = p.dump(ctx); err != nil {
		return err
	}
	return writeFiles(dir, files)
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
			if seen[[2]int{i, j}] = true; !seen[[2]int{j, i}] {
				fmt.Fprintf(&table, "%d,%d\n", i, j)
			}
		}
	}
	return table.String()
}

// dump returns a statement on each line for every constraint, index and node, and
// for each type of relationship to community nodes. The others are those of the edge tables.
func (p program) dump(ctx context.Context) (string, error) {
	var lines []string
	for _, show := range []string{
		"SHOW CONSTRAINTS YIELD createStatement",
		"SHOW INDEXES YIELD createStatement, type, owningConstraint WHERE type <> 'LOOKUP' AND owningConstraint IS NULL",
	} {
		rows, err := p.server.Query(ctx, show, nil)
		if err != nil {
			return "", err
		}
		for _, row := range rows {
			lines = append(lines, fmt.Sprint(row["createStatement"], ";"))
		}
	}
	rows, err := p.server.Query(ctx, `MATCH (n) WITH n, reduce(all = '', label IN labels(n) | all + ':' + label) AS labels
		RETURN labels, properties(n) AS properties ORDER BY labels, n.id, n.property`, nil)
	if err != nil {
		return "", err
	}
	for _, row := range rows {
		lines = append(lines, fmt.Sprintf("CREATE (%s %s);", row["labels"], literal(row["properties"])))
	}
	rows, err = p.server.Query(ctx, `MATCH (a)-[r]->(b:Community) WITH a, r, b ORDER BY a.id, b.id
		RETURN type(r) AS type, CASE WHEN a:Community THEN 'Community' ELSE labels(a)[0] END AS label,
			collect([a.id, b.id, properties(r)]) AS rows ORDER BY type`, nil)
	if err != nil {
		return "", err
	}
	for _, row := range rows {
		lines = append(lines, fmt.Sprintf("UNWIND %s AS row MATCH (a:%s {id: row[0]}), (b:Community {id: row[1]}) CREATE (a)-[r:%s]->(b) SET r = row[2];",
			literal(row["rows"]), row["label"], row["type"]))
	}
	return strings.Join(lines, "\n") + "\n", nil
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
