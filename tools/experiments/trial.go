package main

import (
	"context"
	"runtime"
	"slices"

	"github.com/commtag/commtag/algo"
	"github.com/commtag/commtag/algo/measure"
	"github.com/commtag/commtag/graph"
	"github.com/commtag/commtag/graph/generate"
	"github.com/commtag/commtag/tools/internal/must"
)

// A sample is a graph with its known communities, if it has any.
type sample struct {
	g     *graph.Graph
	truth graph.Tags
}

// planted makes a sample of what a generator returns.
func planted(g *graph.Graph, truth graph.Tags, err error) sample {
	must.Do(err)
	return sample{g, truth}
}

// A trial is one run of an algorithm on a sample.
type trial struct {
	sample
	*algo.Result
}

type trials []trial

func (ts trials) mean(of func(trial) float64) float64 {
	sum := 0.0
	for _, t := range ts {
		sum += of(t)
	}
	return sum / float64(len(ts))
}

// share returns the share of the trials for which is holds.
func (ts trials) share(is func(trial) bool) float64 {
	return ts.mean(func(t trial) float64 {
		if is(t) {
			return 1
		}
		return 0
	})
}

func (t trial) nmi() float64        { return measure.NMI(t.Community, t.truth.Community) }
func (t trial) ami() float64        { return measure.AMI(t.Community, t.truth.Community) }
func (t trial) pairF() float64      { return measure.PairF(t.Community, t.truth.Community) }
func (t trial) modularity() float64 { return t.Modularity }
func (t trial) largest() float64    { return float64(t.Largest) / float64(t.g.Order()) }

func algorithms() []string {
	var names []string
	for _, info := range algo.Algorithms() {
		if info.Name != "components" { // which propagates no labels
			names = append(names, info.Name)
		}
	}
	return names
}

// plain returns an algorithm's defaults, without the cost of a bridge rule.
func plain(algorithm string) algo.Options { return algo.Options{Algorithm: algorithm, Bridges: "none"} }

// parallel returns the results of do for 0 to n-1, which it calls on all cores.
func parallel[T any](ctx context.Context, n int, do func(ctx context.Context, i int) T) []T {
	return must.Map(ctx, runtime.GOMAXPROCS(0), n, do)
}

// detect runs once on each sample, with the seeds 0, 1, 2 ...
func detect(ctx context.Context, samples []sample, opt algo.Options) trials {
	return parallel(ctx, len(samples), func(ctx context.Context, i int) trial {
		opt := opt
		opt.Seed, opt.Threads = uint64(i), 1
		return trial{samples[i], must.Get(algo.Detect(ctx, samples[i].g, opt))}
	})
}

// times returns s n times over, for runs that differ only in their seed.
func (s sample) times(n int) []sample { return slices.Repeat([]sample{s}, n) }

// forEachAlgorithm gives record the trials of each algorithm on the samples.
func forEachAlgorithm(ctx context.Context, samples []sample, record func(algorithm string, ts trials)) {
	for _, algorithm := range algorithms() {
		record(algorithm, detect(ctx, samples, plain(algorithm)))
	}
}

// lfr draws the graphs for one point of a curve. Their highest degree is 50, as
// in all the papers that state it.
func (l *lab) lfr(ctx context.Context, opt generate.LFROptions) []sample {
	opt.MaxDegree = 50
	opt.Nodes, opt.Overlapping = opt.Nodes/l.shrink, opt.Overlapping/l.shrink
	return parallel(ctx, l.graphs, func(ctx context.Context, i int) sample {
		opt := opt
		opt.Seed = uint64(i)
		return planted(generate.LFR(ctx, opt))
	})
}
