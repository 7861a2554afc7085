package generate

import (
	"math"
	"testing"
)

func TestRing(t *testing.T) {
	// The first four are Table 1 of the NIBLPA paper.
	for _, c := range []struct {
		opt                   RingOptions
		nodes, edges, cliques int
	}{
		{RingOptions{Cliques: 5, Size: 5}, 25, 55, 5},
		{RingOptions{Cliques: 10, Size: 5}, 50, 110, 10},
		{RingOptions{Cliques: 10, Size: 10}, 100, 460, 10},
		{RingOptions{}, 150, 330, 30},
		{RingOptions{Cliques: 2, Size: 3}, 6, 8, 2},
	} {
		g, tags, err := Ring(t.Context(), c.opt)
		if err != nil {
			t.Fatal(err)
		}
		got := takeCensus(g, tags)
		if g.Order() != c.nodes || g.Size() != c.edges || len(got.sizes) != c.cliques {
			t.Errorf("%+v: %d nodes, %d edges, %d cliques, want %d, %d, %d",
				c.opt, g.Order(), g.Size(), len(got.sizes), c.nodes, c.edges, c.cliques)
		}
		size := c.nodes / c.cliques
		for v := range c.nodes {
			links := 0
			if v%size == 0 || v%size == size-1 {
				links = 1
			}
			if got.outside[v] != links || got.degrees[v] != size-1+links {
				t.Errorf("%+v: node %d has degree %d, of which %d outside", c.opt, v, got.degrees[v], got.outside[v])
			}
		}
	}
}

func TestRingRefuses(t *testing.T) {
	for opt, advice := range map[RingOptions]string{
		{Cliques: 1}: "at least 2 cliques",
		{Size: 2}:    "at least 3 nodes",
		{Cliques: math.MaxInt, Size: math.MaxInt}: "too many",
	} {
		_, _, err := Ring(t.Context(), opt)
		wantError(t, err, advice)
	}
}
