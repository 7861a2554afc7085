package main

import (
	"context"
	"fmt"
	"math/rand/v2"

	"github.com/commtag/commtag/algo/measure"
	"github.com/commtag/commtag/graph"
	"github.com/commtag/commtag/tools/internal/must"
)

func spread(ctx context.Context, l *lab, s *section) {
	for _, net := range []network{dolphins, football} {
		one := l.load(ctx, net)
		table := l.spreadOn(ctx, one)
		add := s.table
		if net.name == football.name {
			add = s.detail
		}
		add(fmt.Sprintf("%d runs on %s.", l.runs, net.name), table)
	}
}

func (l *lab) spreadOn(ctx context.Context, one sample) *grid {
	var table grid
	forEachAlgorithm(ctx, one.times(l.runs), func(algorithm string, ts trials) {
		var partitions [][]int64
		distinct := map[string]bool{} // equal partitions have equal ids
		fewest, most, lowest, highest := one.g.Order(), 0, 1.0, 0.0
		for _, t := range ts {
			partitions = append(partitions, t.Community)
			distinct[fmt.Sprint(t.Community)] = true
			fewest, most = min(fewest, t.Communities), max(most, t.Communities)
			lowest, highest = min(lowest, t.nmi()), max(highest, t.nmi())
		}
		row := code(algorithm)
		table.set(row, "distinct results", fmt.Sprint(len(distinct)))
		table.set(row, "communities", span(fmt.Sprint(fewest), fmt.Sprint(most)))
		table.set(row, "NMI with the known", span(score(lowest), score(highest)))
		table.set(row, "agreement", score(agreement(partitions)))
	})

	keys := make([][]int, l.runs)
	samples := parallel(ctx, l.runs, func(ctx context.Context, i int) sample {
		keys[i] = rand.New(rand.NewPCG(uint64(i), 0)).Perm(one.g.Order())
		return sample{g: renamed(ctx, one.g, keys[i])}
	})
	forEachAlgorithm(ctx, samples, func(algorithm string, ts trials) {
		partitions := make([][]int64, len(ts))
		for i, t := range ts {
			for _, key := range keys[i] {
				partitions[i] = append(partitions[i], t.Community[key])
			}
		}
		table.set(code(algorithm), "agreement, nodes renamed", score(agreement(partitions)))
	})
	return &table
}

func span(lo, hi string) string {
	if lo == hi {
		return lo
	}
	return lo + " to " + hi
}

// agreement returns the mean NMI of all pairs of partitions.
func agreement(partitions [][]int64) float64 {
	sum, pairs := 0.0, 0.0
	for i, a := range partitions {
		for _, b := range partitions[:i] {
			sum += measure.NMI(a, b)
			pairs++
		}
	}
	return sum / pairs
}

// renamed returns the unweighted graph g with keys[v] as the key of node v.
func renamed(ctx context.Context, g *graph.Graph, keys []int) *graph.Graph {
	var b graph.Builder
	for _, key := range keys {
		b.Node(graph.IntKey(int64(key)))
	}
	for v := range keys {
		for _, w := range g.Neighbors(v) {
			b.AddEdge(v, int(w))
		}
	}
	return must.Get(b.Build(ctx, graph.BuildOptions{Threads: 1}))
}
