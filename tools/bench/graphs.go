package main

import (
	"context"
	"iter"
	"slices"

	"github.com/commtag/commtag/formats"
	"github.com/commtag/commtag/graph"
	"github.com/commtag/commtag/tools/internal/must"
)

func readGraph(ctx context.Context, path string, opt formats.ReadOptions) *graph.Graph {
	g, _, err := formats.ReadGraphFile(ctx, path, opt)
	must.Do(err)
	return g
}

// numberedGraph returns the graph with the keys 0 to nodes-1.
func numberedGraph(ctx context.Context, nodes int, edges [][2]int) *graph.Graph {
	var b graph.Builder
	for v := range nodes {
		b.Node(graph.IntKey(int64(v)))
	}
	for _, edge := range edges {
		b.AddEdge(edge[0], edge[1])
	}
	return must.Get(b.Build(ctx, graph.BuildOptions{}))
}

// edgesOf yields the ends of each edge once, the lower first.
func edgesOf(g *graph.Graph) iter.Seq2[int, int] {
	return func(yield func(v, w int) bool) {
		for v := range g.Order() {
			for _, w := range g.Neighbors(v) {
				if v < int(w) && !yield(v, int(w)) {
					return
				}
			}
		}
	}
}

func anyNode(int) bool { return true }

// subgraph returns the nodes and edges of g that are accepted, without weights.
func subgraph(ctx context.Context, g *graph.Graph, node func(v int) bool, edge func(v, w int) bool) *graph.Graph {
	var b graph.Builder
	place := slices.Repeat([]int{-1}, g.Order())
	for v := range place {
		if node(v) {
			place[v] = b.Node(g.Key(v))
		}
	}
	for v, w := range edgesOf(g) {
		if place[v] >= 0 && place[w] >= 0 && edge(v, w) {
			b.AddEdge(place[v], place[w])
		}
	}
	return must.Get(b.Build(ctx, graph.BuildOptions{}))
}

// rewire returns all nodes of g, with each edge between the ends that move gives it.
func rewire(ctx context.Context, g *graph.Graph, move func(v, w int) (int, int)) *graph.Graph {
	var b graph.Builder
	for v := range g.Order() {
		b.Node(g.Key(v))
	}
	for v := range g.Order() {
		for i, w := range g.Neighbors(v) {
			if int(w) < v {
				continue
			}
			from, to := move(v, int(w))
			if !g.Weighted() {
				b.AddEdge(from, to)
			} else {
				must.Do(b.AddWeightedEdge(from, to, g.Weights(v)[i]))
			}
		}
	}
	return must.Get(b.Build(ctx, graph.BuildOptions{}))
}
