package main

import (
	"context"
	"fmt"
	"slices"

	"github.com/commtag/commtag/algo"
	"github.com/commtag/commtag/algo/measure"
	"github.com/commtag/commtag/graph"
	"github.com/commtag/commtag/internal/collect/lists"
	"github.com/commtag/commtag/tools/internal/must"
)

// A labeledGraph is what labeled.py writes: a graph, its known communities,
// and those that each of the peers found.
type labeledGraph struct {
	Names   []string
	Edges   [][2]int
	Weights []float64 // nil if it has none
	Truth   [][]int64
	Peers   [3][]int64 // LPA, Leiden and Infomap
}

// A trial is one row of a table.
type trial struct {
	name string
	// graph returns the graph for a seed.
	graph func(ctx context.Context, seed int) labeledFile
}

// A labeledFile is a graph file and its known communities, which are in a file or a node attribute.
// The peers' results are cached under the name, so that a rerun waits only for ours.
type labeledFile struct{ name, path, truth string }

// trial has the same graph for every seed.
func (f labeledFile) trial() trial {
	return trial{f.name, func(context.Context, int) labeledFile { return f }}
}

// gradeAll returns each trial's mean over the seeds 1 to seeds.
func (b *bench) gradeAll(ctx context.Context, trials []trial, seeds int) []figures {
	grades := must.Map(ctx, b.threads, len(trials)*seeds, func(ctx context.Context, i int) figures {
		seed := 1 + i%seeds
		f := trials[i/seeds].graph(ctx, seed)
		file := cachedFile(fmt.Sprintf("%s-peers-seed%d.json", f.name, seed), func(file string) {
			b.script("labeled.py", file, seed, f.path, f.truth)(ctx)
		})
		return readJSON[labeledGraph](file).grade(ctx, seed)
	})
	return lists.Map(slices.Collect(slices.Chunk(grades, seeds)), means)
}

// grade runs the default algorithm, the first time with its default seed. It returns the AMI of each
// program and of our best level, how well the bridges were found, and 1 for "warned" if the
// communities were called no better than chance.
func (l labeledGraph) grade(ctx context.Context, seed int) figures {
	var builder graph.Builder
	for _, name := range l.Names {
		builder.Node(graph.ParseKey(name))
	}
	for i, edge := range l.Edges {
		if l.Weights == nil {
			builder.AddEdge(edge[0], edge[1])
		} else {
			must.Do(builder.AddWeightedEdge(edge[0], edge[1], l.Weights[i]))
		}
	}
	g := must.Get(builder.Build(ctx, graph.BuildOptions{}))
	res := must.Get(algo.Detect(ctx, g, algo.Options{Levels: true, Seed: uint64(seed - 1), Threads: 1})) // graphs run side by side

	// AMI is taken over the nodes that have exactly one known community.
	n := len(l.Names)
	found, known := make([]int64, n), slices.Repeat([]int64{graph.NoCommunity}, n)
	marked, overlapping := make([]bool, n), make([]bool, n)
	for v, communities := range l.Truth {
		found[v], marked[v] = res.Community[builder.Index(v)], res.Bridge[builder.Index(v)]
		if overlapping[v] = len(communities) > 1; len(communities) == 1 {
			known[v] = communities[0]
		}
	}
	bridges := measure.Bridges(marked, overlapping)
	f := figures{"ours": measure.AMI(found, known), "precision": bridges.Precision, "recall": bridges.Recall, "F1": bridges.F1}
	for i, name := range []string{"lpa", "leiden", "infomap"} {
		f[name] = measure.AMI(l.Peers[i], known)
	}
	for _, level := range res.Levels {
		for v := range found {
			found[v] = level[builder.Index(v)]
		}
		f["best level"] = max(f["best level"], measure.AMI(found, known))
	}
	if res.NoBetterThanChance {
		f["warned"] = 1
	}
	return f
}
