package multilevel

import (
	"math"
	"slices"
	"testing"

	"github.com/commtag/commtag/algo/internal/engine"
	"github.com/commtag/commtag/graph/generate"
)

func noisySearch(t *testing.T) (*search, *network) {
	g, _, err := generate.LFR(t.Context(), generate.LFROptions{Nodes: 4000, Mu: 0.6})
	if err != nil {
		t.Fatal(err)
	}
	r := engine.NewRun(t.Context(), g, 3)
	return newSearch(r, r.Pool, 0), inputNetwork(r)
}

// The graph takes the parallel path, where a stale choice would lose modularity or miscount the gain.
func TestEverySweepGainsWhatItCounts(t *testing.T) {
	const resolution = 3
	s, g := noisySearch(t)
	p, last := newModularityPolicy(g, engine.Identity(g.order()), resolution), math.Inf(-1)
	s.propagate(g, p.labels, p, func(sweeps, moves int) bool {
		counted, recomputed := p.mixing(), g.fitOf(s.Pool, slices.Clone(p.labels)).mixing
		if math.Abs(counted.inside-recomputed.inside) > 1e-9 || math.Abs(counted.expected-recomputed.expected) > 1e-9 {
			t.Errorf("sweep %d: counted %+v, recomputed %+v", sweeps, counted, recomputed)
		}
		q := recomputed.modularity(resolution)
		if moves > 0 && q <= last {
			t.Errorf("sweep %d: modularity went from %v to %v", sweeps, last, q)
		}
		last = q
		return moves == 0
	})
	if s.sweeps < 3 || s.capped {
		t.Errorf("%d sweeps, capped %v", s.sweeps, s.capped)
	}
}

func TestContractionKeepsTheFit(t *testing.T) {
	s, g := noisySearch(t)
	pairs := engine.Identity(g.order())
	for v := range pairs {
		pairs[v] /= 2
	}
	up := g.contract(s.Pool, pairs, g.order()/2)
	upper := engine.Identity(up.order())
	s.moveNodes(up, upper, 1)
	if got, want := up.fitOf(s.Pool, upper), g.fitOf(s.Pool, compose(pairs, upper)); math.Abs(got.evidence/want.evidence-1) > 1e-6 || got.communities != want.communities {
		t.Errorf("through the contraction %+v, directly %+v", got, want)
	}
}

// The second contraction keeps most nodes, and so is made in place.
func TestTwoContractionsEqualOne(t *testing.T) {
	s, g := noisySearch(t)
	first, second := engine.Identity(g.order()), engine.Identity(g.order()/2)
	for v := range first {
		first[v] /= 2
	}
	for v := range second {
		second[v] = second[v] * 3 / 4
	}
	n, up := compact(second), g.contract(s.Pool, first, len(second))
	if len(up.neighbors) < engine.MinParallelArcs {
		t.Fatal("the graph is too small for the threads")
	}
	got, want := up.contract(s.Pool, second, n), g.contract(s.Pool, compose(first, second), n)
	if !slices.Equal(got.offsets, want.offsets) || !slices.Equal(got.neighbors, want.neighbors) || !slices.Equal(got.weights, want.weights) {
		t.Error("the rows differ")
	}
}

func TestNewmansResolution(t *testing.T) {
	for m, want := range map[mixing]float64{
		{inside: 0.8, expected: 0.5}: (1.6 - 0.4) / math.Log(4),
		{inside: 1, expected: 0.5}:   1,
		{inside: 1, expected: 1}:     1,
		{inside: 0, expected: 0.1}:   1,
	} {
		if got := m.resolution(); math.Abs(got-want) > 1e-6 {
			t.Errorf("%+v: got %v, want %v", m, got, want)
		}
	}
}
