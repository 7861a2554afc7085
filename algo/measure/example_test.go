package measure_test

import (
	"context"
	"fmt"
	"log"

	"github.com/commtag/commtag/algo/measure"
	"github.com/commtag/commtag/graph/generate"
)

// In a ring of 30 cliques, modularity rewards the mistake of merging them in
// pairs. The comparisons with the planted communities do not.
func Example() {
	g, planted, err := generate.Ring(context.Background(), generate.RingOptions{Cliques: 30, Size: 5})
	if err != nil {
		log.Fatal(err)
	}
	merged := make([]int64, g.Order())
	for v, clique := range planted.Community {
		merged[v] = clique / 2
	}
	for _, found := range [][]int64{planted.Community, merged} {
		fmt.Printf("modularity %.3f, NMI %.3f, F %.3f\n", measure.Modularity(g, found),
			measure.NMI(found, planted.Community), measure.PairF(found, planted.Community))
	}
	// Output:
	// modularity 0.876, NMI 1.000, F 1.000
	// modularity 0.888, NMI 0.887, F 0.615
}
