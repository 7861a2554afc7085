package algo

import (
	"cmp"
	"context"
	"math/rand/v2"
	"sync"

	"github.com/commtag/commtag/graph"
)

// A run is one call of Detect, as algorithms and bridge rules see it.
type run struct {
	ctx  context.Context
	g    *graph.Graph
	pool *pool

	params, bridgeParams values
	seed                 uint64
	maxSweeps, minSize   int
	start                []int64

	// swept reports one more sweep. It is safe for concurrent use.
	swept func()
}

func newRun(ctx context.Context, g *graph.Graph, opt Options, p plan) *run {
	var mu sync.Mutex
	var sweeps int64
	return &run{
		ctx: ctx, g: g, pool: newPool(ctx, opt.Threads),
		params: p.params, bridgeParams: p.bridgeParams,
		seed: opt.Seed, maxSweeps: cmp.Or(opt.MaxSweeps, defaultMaxSweeps), minSize: opt.MinSize, start: opt.Start,
		swept: func() {
			if opt.Progress != nil {
				mu.Lock()
				defer mu.Unlock()
				sweeps++
				opt.Progress(sweeps, 0)
			}
		},
	}
}

// stopped reports whether the caller has given up. Long loops ask often, and
// return whatever they have; Detect then discards it.
func (r *run) stopped() bool { return r.ctx.Err() != nil }

// random returns a new generator that starts from the run's seed.
func (r *run) random() *rand.Rand { return newRandom(r.seed) }

func newRandom(seed uint64) *rand.Rand { return rand.New(rand.NewPCG(seed, mix(seed))) }

// mix scrambles x, by the finaliser of SplitMix64.
func mix(x uint64) uint64 {
	x += 0x9e3779b97f4a7c15
	x = (x ^ x>>30) * 0xbf58476d1ce4e5b9
	x = (x ^ x>>27) * 0x94d049bb133111eb
	return x ^ x>>31
}

// identity returns the labels that give each of n nodes its own community.
func identity(n int) []int32 {
	labels := make([]int32, n)
	for v := range labels {
		labels[v] = int32(v)
	}
	return labels
}
