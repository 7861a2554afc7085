package modularity

import (
	"math"
	"slices"
	"testing"

	"github.com/commtag/commtag/algo/internal/engine"
	"github.com/commtag/commtag/algo/internal/partition"
	"github.com/commtag/commtag/graph/generate"
)

func noisySearch(t *testing.T) (*Search, *Network) {
	g, _, err := generate.LFR(t.Context(), generate.LFROptions{Nodes: 4000, Mu: 0.6})
	if err != nil {
		t.Fatal(err)
	}
	r := engine.NewRun(t.Context(), g, 3)
	return NewSearch(r, r.Pool, 0), InputNetwork(r)
}

// The graph takes the parallel path, where a stale choice would lose modularity or miscount the gain.
func TestEverySweepGainsWhatItCounts(t *testing.T) {
	const resolution = 3
	s, g := noisySearch(t)
	p, last := NewPolicy(g, engine.Identity(g.Order()), resolution), math.Inf(-1)
	s.Propagate(g, p.Labels, p, func(sweeps, moves int) bool {
		counted, recomputed := p.Mixing(), g.FitOf(s.Pool, slices.Clone(p.Labels)).Mixing
		if math.Abs(counted.Inside-recomputed.Inside) > 1e-9 || math.Abs(counted.expected-recomputed.expected) > 1e-9 {
			t.Errorf("sweep %d: counted %+v, recomputed %+v", sweeps, counted, recomputed)
		}
		q := recomputed.Modularity(resolution)
		if moves > 0 && q <= last {
			t.Errorf("sweep %d: modularity went from %v to %v", sweeps, last, q)
		}
		last = q
		return moves == 0
	})
	if s.Sweeps < 3 || s.Capped {
		t.Errorf("%d sweeps, capped %v", s.Sweeps, s.Capped)
	}
}

func TestContractionKeepsTheFit(t *testing.T) {
	s, g := noisySearch(t)
	pairs := engine.Identity(g.Order())
	for v := range pairs {
		pairs[v] /= 2
	}
	up := g.Contract(s.Pool, pairs, g.Order()/2)
	upper := engine.Identity(up.Order())
	s.MoveNodes(up, upper, 1)
	if got, want := up.FitOf(s.Pool, upper), g.FitOf(s.Pool, partition.Compose(pairs, upper)); math.Abs(got.Evidence/want.Evidence-1) > 1e-6 || got.Communities != want.Communities {
		t.Errorf("through the contraction %+v, directly %+v", got, want)
	}
}

// The second contraction keeps most nodes, and so is made in place.
func TestTwoContractionsEqualOne(t *testing.T) {
	s, g := noisySearch(t)
	first, second := engine.Identity(g.Order()), engine.Identity(g.Order()/2)
	for v := range first {
		first[v] /= 2
	}
	for v := range second {
		second[v] = second[v] * 3 / 4
	}
	n, up := partition.Compact(second), g.Contract(s.Pool, first, len(second))
	if len(up.Neighbors) < engine.MinParallelArcs {
		t.Fatal("the graph is too small for the threads")
	}
	got, want := up.Contract(s.Pool, second, n), g.Contract(s.Pool, partition.Compose(first, second), n)
	if !slices.Equal(got.Offsets, want.Offsets) || !slices.Equal(got.Neighbors, want.Neighbors) || !slices.Equal(got.Weights, want.Weights) {
		t.Error("the rows differ")
	}
}

func TestNewmansResolution(t *testing.T) {
	for m, want := range map[Mixing]float64{
		{Inside: 0.8, expected: 0.5}: (1.6 - 0.4) / math.Log(4),
		{Inside: 1, expected: 0.5}:   1,
		{Inside: 1, expected: 1}:     1,
		{Inside: 0, expected: 0.1}:   1,
	} {
		if got := m.Resolution(); math.Abs(got-want) > 1e-6 {
			t.Errorf("%+v: got %v, want %v", m, got, want)
		}
	}
}
