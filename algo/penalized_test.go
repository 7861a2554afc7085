package algo

import (
	"math"
	"slices"
	"testing"

	"github.com/commtag/commtag/graph/generate"
)

// WithoutRegrouping makes multilevel treat every graph as a large one, until the test ends.
func WithoutRegrouping(t *testing.T) { setRegroupBudget(t, 0) }

// WithLittleRegrouping lets a graph of some dozen nodes take every step, but few times.
func WithLittleRegrouping(t *testing.T) { setRegroupBudget(t, 5000) }

func setRegroupBudget(t *testing.T, budget int) {
	old := regroupBudget
	regroupBudget = budget
	t.Cleanup(func() { regroupBudget = old })
}

func noisySearch(t *testing.T) (*search, *level) {
	g, _, err := generate.LFR(t.Context(), generate.LFROptions{Nodes: 4000, Mu: 0.6})
	if err != nil {
		t.Fatal(err)
	}
	r := runOf(g, Options{Threads: 3})
	return newSearch(r, r.pool, 0), inputLevel(r)
}

// The graph takes the parallel path, where a stale choice would lose modularity or miscount the gain.
func TestEverySweepGainsWhatItCounts(t *testing.T) {
	const resolution = 3
	s, l := noisySearch(t)
	p, last := newPenalized(l, identity(l.order()), resolution), math.Inf(-1)
	s.propagate(l, p.labels, p, func(sweeps, moves int) bool {
		counted, recomputed := p.mixing(), l.fitOf(s.pool, slices.Clone(p.labels)).mixing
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
	s, l := noisySearch(t)
	pairs := identity(l.order())
	for v := range pairs {
		pairs[v] /= 2
	}
	up := l.contract(s.pool, pairs, l.order()/2)
	upper := identity(up.order())
	s.move(up, upper, 1)
	if got, want := up.fitOf(s.pool, upper), l.fitOf(s.pool, compose(pairs, upper)); math.Abs(got.evidence/want.evidence-1) > 1e-6 || got.communities != want.communities {
		t.Errorf("through the contraction %+v, directly %+v", got, want)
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
