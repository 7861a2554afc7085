package generate

import (
	"context"
	"errors"
	"fmt"
	"hash/fnv"
	"slices"
	"strings"
	"testing"

	"github.com/commtag/commtag/graph"
)

// A census is what a generated graph really contains.
type census struct {
	degree, mu float64 // over the whole graph
	degrees    []int   // by node
	outside    []int   // by node, the neighbours with no community in common
	sizes      []int   // by community, overlapping nodes included
}

func takeCensus(g *graph.Graph, tags graph.Tags) census {
	n := g.Order()
	c := census{degree: 2 * float64(g.Size()) / float64(n), degrees: make([]int, n), outside: make([]int, n)}
	in := func(v int, id int64) bool { return tags.Community[v] == id || slices.Contains(tags.BridgeTo[v], id) }
	for v := range n {
		own := append([]int64{tags.Community[v]}, tags.BridgeTo[v]...)
		for _, id := range own {
			for len(c.sizes) <= int(id) {
				c.sizes = append(c.sizes, 0)
			}
			c.sizes[id]++
		}
		c.degrees[v] = g.Degree(v)
		for _, w := range g.Neighbors(v) {
			if !slices.ContainsFunc(own, func(id int64) bool { return in(int(w), id) }) {
				c.outside[v]++
				c.mu += 0.5 / float64(g.Size())
			}
		}
	}
	return c
}

func wantError(t *testing.T, err error, advice string) {
	t.Helper()
	if err == nil || !strings.Contains(err.Error(), advice) {
		t.Errorf("got the error %v, want one that says %q", err, advice)
	}
}

func fingerprint(t *testing.T) func(*graph.Graph, graph.Tags, error) uint64 {
	return func(g *graph.Graph, tags graph.Tags, err error) uint64 {
		if err != nil {
			t.Fatal(err)
		}
		offsets, neighbors, _ := g.CSR()
		h := fnv.New64a()
		fmt.Fprint(h, offsets, neighbors, tags.Community, tags.Bridge, tags.BridgeTo)
		return h.Sum64()
	}
}

// People publish seeds, so no machine and no later version may change a graph.
func TestSeedFixesTheGraph(t *testing.T) {
	sum := fingerprint(t)
	for _, c := range []struct {
		name string
		draw func(seed uint64) uint64
		want uint64
	}{
		{"GN", func(seed uint64) uint64 { return sum(GN(t.Context(), GNOptions{Mu: 0.3, Seed: seed})) }, 0x5604f263374282be},
		{"LFR", func(seed uint64) uint64 {
			return sum(LFR(t.Context(), LFROptions{Mu: 0.3, DegreeExponent: 2.3, SizeExponent: 1.4, Overlapping: 100, Seed: seed}))
		}, 0xb429ed524b728fed},
	} {
		if got := c.draw(7); got != c.want {
			t.Errorf("%s with seed 7 has the fingerprint %#x, want %#x", c.name, got, c.want)
		}
		if c.draw(8) == c.want {
			t.Errorf("%s ignores its seed", c.name)
		}
	}
}

func TestCanceled(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	_, _, ring := Ring(ctx, RingOptions{})
	_, _, gn := GN(ctx, GNOptions{})
	_, _, lfr := LFR(ctx, LFROptions{})

	ctx, cancel = context.WithCancel(t.Context())
	defer cancel()
	_, _, midway := LFR(ctx, LFROptions{Progress: func(_, _ int64) { cancel() }})
	for name, err := range map[string]error{"Ring": ring, "GN": gn, "LFR": lfr, "LFR midway": midway} {
		if !errors.Is(err, context.Canceled) {
			t.Errorf("%s returned %v, want context.Canceled", name, err)
		}
	}
}
