package writeback_test

import (
	"context"
	"fmt"
	"log"
	"os"

	"github.com/commtag/commtag/algo"
	"github.com/commtag/commtag/connector"
	"github.com/commtag/commtag/graph"
	"github.com/commtag/commtag/writeback"
)

// This program reads a graph from Neo4j, finds its communities, and stores them on the nodes.
func ExampleTag() {
	ctx := context.Background()
	db, err := connector.Open(ctx, connector.Config{URI: os.Getenv("NEO4J_URI"), Password: os.Getenv("NEO4J_PASSWORD")})
	if err != nil {
		log.Fatal(err)
	}
	defer db.Close()

	detect := func(ctx context.Context, pulled *connector.Snapshot, previous []int64) (graph.Tags, error) {
		result, err := algo.Detect(ctx, pulled.Graph, algo.Options{Start: previous})
		if err != nil {
			return graph.Tags{}, err
		}
		return result.Tags, nil
	}
	people := connector.Selection{Labels: []string{"Person"}, Types: []string{"KNOWS"}, Key: "id"}
	report, err := writeback.Tag(ctx, db, people, detect, writeback.Options{})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(report.Written, "written,", report.Unchanged, "unchanged")
}

func ExampleOptions_Properties() {
	fmt.Println(writeback.Options{}.Properties())
	fmt.Println(writeback.Options{Community: "team"}.Properties())
	// Output:
	// community bridge bridgeTo
	// team teamBridge teamBridgeTo
}
