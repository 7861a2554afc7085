package graph_test

import (
	"context"
	"fmt"
	"log"

	"github.com/commtag/commtag/graph"
)

func Example() {
	var b graph.Builder
	for _, pair := range [][2]string{{"oak", "elm"}, {"elm", "ash"}, {"elm", "oak"}} {
		b.AddEdge(b.Node(graph.ParseKey(pair[0])), b.Node(graph.ParseKey(pair[1])))
	}
	g, err := b.Build(context.Background(), graph.BuildOptions{})
	if err != nil {
		log.Fatal(err)
	}
	for v := range g.Order() {
		fmt.Println(v, g.Key(v), g.Neighbors(v))
	}
	// Output:
	// 0 ash [1]
	// 1 elm [0 2]
	// 2 oak [1]
}
