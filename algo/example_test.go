package algo_test

import (
	"context"
	"fmt"
	"log"

	"github.com/commtag/commtag/algo"
	"github.com/commtag/commtag/graph"
)

// Two triangles are joined through node 7.
func Example() {
	ctx := context.Background()
	var b graph.Builder
	for _, e := range [][2]int64{{1, 2}, {2, 3}, {1, 3}, {4, 5}, {5, 6}, {4, 6}, {3, 7}, {7, 4}} {
		b.AddEdge(b.Node(graph.IntKey(e[0])), b.Node(graph.IntKey(e[1])))
	}
	g, err := b.Build(ctx, graph.BuildOptions{})
	if err != nil {
		log.Fatal(err)
	}
	res, err := algo.Detect(ctx, g, algo.Options{})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(res.Communities, "communities")
	for v, bridge := range res.Bridge {
		if bridge {
			fmt.Println("node", g.Key(v), "is a bridge")
		}
	}
	// Output:
	// 2 communities
	// node 7 is a bridge
}
