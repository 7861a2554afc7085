package generate_test

import (
	"context"
	"fmt"
	"log"

	"github.com/commtag/commtag/graph/generate"
)

func ExampleRing() {
	g, planted, err := generate.Ring(context.Background(), generate.RingOptions{Cliques: 3, Size: 4})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(g.Size(), "edges", planted.Community)
	// Output: 21 edges [0 0 0 0 1 1 1 1 2 2 2 2]
}

func ExampleLFR() {
	g, planted, err := generate.LFR(context.Background(), generate.LFROptions{
		Nodes: 1000, Degree: 20, Mu: 0.3, Overlapping: 50, Seed: 1,
	})
	if err != nil {
		log.Fatal(err)
	}
	bridges := 0
	for _, bridge := range planted.Bridge {
		if bridge {
			bridges++
		}
	}
	fmt.Printf("%d nodes of mean degree %.1f, %d bridges\n", g.Order(), 2*float64(g.Size())/float64(g.Order()), bridges)
	// Output: 1000 nodes of mean degree 20.0, 50 bridges
}
