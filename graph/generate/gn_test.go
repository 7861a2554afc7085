package generate

import (
	"math"
	"slices"
	"testing"
)

func TestGNMeans(t *testing.T) {
	const graphs = 50
	for _, mu := range []float64{0, 0.25, 0.5, 1} {
		var degree, mixing float64
		for seed := range uint64(graphs) {
			g, tags, err := GN(t.Context(), GNOptions{Mu: mu, Seed: seed})
			if err != nil {
				t.Fatal(err)
			}
			got := takeCensus(g, tags)
			if !slices.Equal(got.sizes, []int{32, 32, 32, 32}) {
				t.Fatalf("the sizes are %v, want four of 32", got.sizes)
			}
			degree += got.degree / graphs
			mixing += got.mu / graphs
		}
		if math.Abs(degree-16) > 0.2 || math.Abs(mixing-mu) > 0.01 {
			t.Errorf("mu %v: the mean degree is %.2f and the mixing %.3f", mu, degree, mixing)
		}
	}
}

func TestGNCertainEdges(t *testing.T) {
	for opt, edges := range map[GNOptions]int{
		{Groups: 3, Size: 5, Degree: 4}:         30,
		{Groups: 3, Size: 5, Degree: 10, Mu: 1}: 75,
	} {
		g, _, err := GN(t.Context(), opt)
		if err != nil {
			t.Fatal(err)
		}
		if g.Size() != edges {
			t.Errorf("%+v: %d edges, want %d", opt, g.Size(), edges)
		}
	}
}

func TestGNRefuses(t *testing.T) {
	for _, c := range []struct {
		opt    GNOptions
		advice string
	}{
		{GNOptions{Groups: 1}, "at least 2 groups"},
		{GNOptions{Degree: math.NaN()}, "must be positive"},
		{GNOptions{Degree: math.Inf(1)}, "too many"},
		{GNOptions{Mu: 1.5}, "from 0 to 1"},
		{GNOptions{Degree: 32}, "raise mu or the group size"},
		{GNOptions{Degree: 100, Mu: 1}, "add groups"},
	} {
		_, _, err := GN(t.Context(), c.opt)
		wantError(t, err, c.advice)
	}
}
