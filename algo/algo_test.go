package algo_test

import (
	"context"
	"errors"
	"slices"
	"strings"
	"testing"

	"github.com/commtag/commtag/algo"
)

func TestBadOptionsSayWhatIsAllowed(t *testing.T) {
	for _, c := range []struct {
		opt  algo.Options
		want string
	}{
		{algo.Options{Algorithm: "louvain"}, `unknown algorithm "louvain"; use one of multilevel, `},
		{algo.Options{Bridges: "cut"}, `unknown bridge rule "cut"; use one of share, `},
		{algo.Options{Params: named("alpha", 1)}, `unknown parameter "alpha" for multilevel; it takes resolution`},
		{algo.Options{Algorithm: "lpa", Params: named("x", 1)}, "it has no parameters"},
		{algo.Options{Params: named("resolution", 0)}, "must be auto or a number above 0"},
		{algo.Options{Params: named("resolution", "NaN")}, "must be auto or a number above 0"},
		{algo.Options{Params: named("resolution", "1/0")}, "must be auto or a number above 0"},
		{algo.Options{Algorithm: "cnlpa", Params: named("steps", 1.5)}, "an integer from 1 to 3"},
		{algo.Options{BridgeParams: named("delta", 1)}, "for the bridge rule share; it takes share"},
		{algo.Options{Threads: -1}, "0 for all cores"},
		{algo.Options{Start: []int64{1}}, "1 communities for 34 nodes"},
	} {
		if _, err := algo.Detect(t.Context(), karateClub(t), c.opt); err == nil || !strings.Contains(err.Error(), c.want) {
			t.Errorf("%+v: got %v, want %q", c.opt, err, c.want)
		}
	}
}

func TestIdsGoByFallingSizeThenFirstNode(t *testing.T) {
	res := runWith(t, linked(t, 8, slices.Concat(clique(1, 2), clique(3, 2), clique(5, 3))...), algo.Options{})
	if want := []int64{3, 1, 1, 2, 2, 0, 0, 0}; !slices.Equal(res.Community, want) || res.Largest != 3 {
		t.Errorf("got %v with largest %d, want %v", res.Community, res.Largest, want)
	}
}

func TestWarnings(t *testing.T) {
	if res := runWith(t, karateClub(t), algo.Options{}); len(res.Warnings) > 0 {
		t.Errorf("a good result drew %q", res.Warnings)
	}
	for want, res := range map[string]*algo.Result{
		"raise --max-sweeps":                              runWith(t, karateClub(t), algo.Options{MaxSweeps: 1}),
		"100% of the nodes; try the algorithm multilevel": runVariant(t, linked(t, 12, clique(0, 12)...), "lpa"),
	} {
		if !strings.Contains(strings.Join(res.Warnings, "\n"), want) {
			t.Errorf("got %q, want %q", res.Warnings, want)
		}
	}
}

// A stopped step leaves its arrays half filled, and no later step may trip over that.
func TestDetectStopsAtAnyPoint(t *testing.T) {
	g := localGraph(t, 60)
	start := runVariant(t, g, "lpa").Community
	for _, opt := range []algo.Options{{Start: start, MinSize: 3}, {Algorithm: "lpa"}} {
		opt.Threads = 1
		for patience := 0; ; patience += 1 + patience/50 {
			_, err := algo.Detect(&impatient{t.Context(), patience}, g, opt)
			if err == nil && patience > 0 {
				break
			}
			if !errors.Is(err, context.Canceled) {
				t.Fatalf("stopped after %d checks: got %v", patience, err)
			}
		}
	}
}

// An impatient context is cancelled once it has been asked a number of times.
type impatient struct {
	context.Context
	patience int
}

func (c *impatient) Err() error {
	if c.patience--; c.patience < 0 {
		return context.Canceled
	}
	return nil
}
