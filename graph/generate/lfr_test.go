package generate

import (
	"math"
	"slices"
	"testing"

	"github.com/commtag/commtag/graph"
)

// checkPromises checks what must hold exactly of every LFR graph.
func checkPromises(t *testing.T, opt LFROptions, g *graph.Graph, tags graph.Tags) census {
	t.Helper()
	opt = opt.withDefaults()
	got := takeCensus(g, tags)
	if g.Order() != opt.Nodes || slices.Max(got.degrees) > opt.MaxDegree {
		t.Errorf("%+v: %d nodes with degrees up to %d", opt, g.Order(), slices.Max(got.degrees))
	}
	if lo, hi := slices.Min(got.sizes), slices.Max(got.sizes); lo < opt.MinSize || hi > opt.MaxSize {
		t.Errorf("%+v: the sizes are %d to %d", opt, lo, hi)
	}
	bridges, own := 0, make([]int, len(got.sizes))
	for v, others := range tags.BridgeTo {
		own[tags.Community[v]]++
		want := 0
		if tags.Bridge[v] {
			want = opt.Memberships - 1
			bridges++
		}
		if len(slices.Compact(slices.Clone(others))) != want || !slices.IsSorted(others) || slices.Contains(others, tags.Community[v]) {
			t.Errorf("%+v: node %d of community %d bridges to %v", opt, v, tags.Community[v], others)
		}
	}
	if bridges != opt.Overlapping {
		t.Errorf("%+v: %d bridges", opt, bridges)
	}
	if !slices.IsSortedFunc(own, func(a, b int) int { return b - a }) {
		t.Errorf("%+v: the communities are not numbered by falling size: %v", opt, own)
	}
	return got
}

func TestLFRMeetsItsOptions(t *testing.T) {
	for name, opt := range map[string]LFROptions{
		"defaults":            {},
		"all edges outside":   {Mu: 1},
		"sparse":              {Degree: 10, MaxDegree: 50, MinSize: 10, MaxSize: 50, Mu: 0.1},
		"very sparse":         {Degree: 2, Mu: 0.2},
		"noisy":               {Degree: 20, MaxDegree: 50, MinSize: 20, MaxSize: 100, Mu: 0.7},
		"dense":               {Degree: 40, MaxDegree: 50, MinSize: 10, MaxSize: 50, Mu: 0.1},
		"nearly cliques":      {Degree: 50, MaxDegree: 50, MinSize: 10, MaxSize: 50, Mu: 0.1},
		"cliques":             {Nodes: 60, Degree: 19, MaxDegree: 19, MinSize: 20, MaxSize: 20},
		"small and dense":     {Nodes: 100, Degree: 20, Mu: 0.3},
		"regular":             {Nodes: 128, Degree: 16, MaxDegree: 16, MinSize: 32, MaxSize: 32, Mu: 0.25},
		"hubs":                {Nodes: 4000, Degree: 10, MaxDegree: 400, MinSize: 10, MaxSize: 600, Mu: 0.3},
		"huge communities":    {Nodes: 9000, Degree: 4, MinSize: 2500, MaxSize: 3500, Mu: 0.2},
		"unbounded sizes":     {Nodes: 2000, Degree: 6, MinSize: 10, MaxSize: 2000, SizeExponent: 0.1, Mu: 0.3},
		"overlapping":         {Degree: 10, MaxDegree: 50, MinSize: 10, MaxSize: 50, Mu: 0.3, Overlapping: 100, Memberships: 8},
		"everything overlaps": {Nodes: 300, Mu: 0.1, Overlapping: 300, Memberships: 3},
	} {
		t.Run(name, func(t *testing.T) {
			for opt.Seed = range 3 {
				g, tags, err := LFR(t.Context(), opt)
				if err != nil {
					t.Fatal(err)
				}
				got := checkPromises(t, opt, g, tags)
				if want := opt.withDefaults().Degree; math.Abs(got.degree/want-1) > 0.015 {
					t.Errorf("the mean degree is %.3f, want %v", got.degree, want)
				}
				if math.Abs(got.mu-opt.Mu) > 0.02 {
					t.Errorf("the mixing is %.3f, want %v", got.mu, opt.Mu)
				}
				astray := 0
				for v, degree := range got.degrees {
					if math.Abs(float64(got.outside[v])-opt.Mu*float64(degree)) > 2 {
						astray++
					}
				}
				if astray > g.Order()/20 {
					t.Errorf("%d nodes miss their own mixing by over two edges", astray)
				}
				if slices.Contains(got.degrees, 0) {
					t.Error("a node is isolated")
				}
			}
		})
	}
}

// A power law with the exponent e has 2^(1-e) times as many values from 2k to 4k
// as from k to 2k.
func TestLFRExponents(t *testing.T) {
	exponent := func(values []int, k int) float64 {
		var low, high float64
		for _, x := range values {
			if x >= k && x < 2*k {
				low++
			} else if x >= 2*k && x < 4*k {
				high++
			}
		}
		return 1 - math.Log2(high/low)
	}
	for _, want := range [][2]float64{{2, 1}, {2.8, 1.8}} {
		g, tags, err := LFR(t.Context(), LFROptions{
			Nodes: 50_000, Degree: 6, MaxDegree: 50, MinSize: 15, MaxSize: 60, Mu: 0.3,
			DegreeExponent: want[0], SizeExponent: want[1],
		})
		if err != nil {
			t.Fatal(err)
		}
		got := takeCensus(g, tags)
		if degrees, sizes := exponent(got.degrees, 12), exponent(got.sizes, 15); math.Abs(degrees-want[0]) > 0.15 || math.Abs(sizes-want[1]) > 0.2 {
			t.Errorf("the exponents are %.2f and %.2f, want %v", degrees, sizes, want)
		}
	}
}

func TestLFRRefuses(t *testing.T) {
	for _, c := range []struct {
		opt    LFROptions
		advice string
	}{
		{LFROptions{Nodes: -5}, "nodes is -5"},
		{LFROptions{Nodes: math.MaxInt32}, "too many"},
		{LFROptions{Mu: math.NaN()}, "from 0 to 1"},
		{LFROptions{Degree: math.NaN()}, "mean degree is NaN"},
		{LFROptions{Degree: math.Inf(1)}, "no degree can exceed 999"},
		{LFROptions{MaxDegree: -3}, "maximum degree is -3"},
		{LFROptions{Degree: 30, MaxDegree: 20}, "above the maximum degree"},
		{LFROptions{Degree: 2, MaxDegree: 90}, "a mean of at least 3.11"},
		{LFROptions{SizeExponent: -1}, "exponents"},
		{LFROptions{MaxSize: 1}, "at least 2"},
		{LFROptions{MinSize: 60, MaxSize: 50}, "must be a range"},
		{LFROptions{MinSize: 300, MaxSize: 310}, "widen their range"},
		{LFROptions{MinSize: 600, Mu: 0.1}, "at least 2 communities"},
		{LFROptions{MaxDegree: 50, MaxSize: 30, Mu: 0.1}, "community size to 46"},
		{LFROptions{Overlapping: 1001}, "from 0 to 1000"},
		{LFROptions{Overlapping: 10, Memberships: 1}, "at least 2"},
		{LFROptions{Overlapping: 10, Memberships: math.MaxInt}, "too many"},
		{LFROptions{Overlapping: 1, Memberships: 90}, "at least 90 communities"},
		{LFROptions{Nodes: 70, Degree: 29, MaxDegree: 29, MinSize: 10, MaxSize: 30}, "room for the nodes"},
		{LFROptions{Nodes: 40, Degree: 30, MaxDegree: 30, MinSize: 20, MaxSize: 20, Mu: 1}, "too few nodes lie outside"},
	} {
		_, _, err := LFR(t.Context(), c.opt)
		wantError(t, err, c.advice)
	}
}

// Any options must end in an error or in a graph that keeps the promises.
func TestLFRRandomOptions(t *testing.T) {
	const cases = 400
	random, made := newRand(1), 0
	orZero := func(n int) int { return random.IntN(2) * random.IntN(n) }
	for seed := range uint64(cases) {
		n := 4 + random.IntN(60)
		opt := LFROptions{
			Nodes: n, Degree: float64(orZero(n / 2)), MaxDegree: orZero(n), Mu: float64(random.IntN(11)) / 10,
			MinSize: orZero(n / 2), MaxSize: orZero(n + 2), Overlapping: orZero(n + 1), Memberships: orZero(6), Seed: seed,
		}
		if g, tags, err := LFR(t.Context(), opt); err == nil {
			checkPromises(t, opt, g, tags)
			made++
		}
	}
	if made < cases/4 {
		t.Errorf("only %d of %d cases gave a graph", made, cases)
	}
}

func TestLFRDefaultsSuitAnySize(t *testing.T) {
	for n := 10; n < 500; n += 1 + n/8 {
		for _, mu := range []float64{0, 0.1, 0.5} {
			if _, _, err := LFR(t.Context(), LFROptions{Nodes: n, Mu: mu}); err != nil {
				t.Errorf("%d nodes, mu %v: %v", n, mu, err)
			}
		}
	}
}

func TestLFRProgress(t *testing.T) {
	var seen []int64
	_, _, err := LFR(t.Context(), LFROptions{Mu: 0.2, Progress: func(done, total int64) {
		seen = append(seen, done)
		if total != 10_000 {
			t.Errorf("the total is %d, want 10000", total)
		}
	}})
	if err != nil || len(seen) < 2 || !slices.IsSorted(seen) || seen[len(seen)-1] != 10_000 {
		t.Errorf("the progress was %v, and the error %v", seen, err)
	}
}

func BenchmarkLFRTenMillionEdges(b *testing.B) {
	b.ReportAllocs()
	for b.Loop() {
		if _, _, err := LFR(b.Context(), LFROptions{Nodes: 1_000_000, Mu: 0.3}); err != nil {
			b.Fatal(err)
		}
	}
}
