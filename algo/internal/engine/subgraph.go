package engine

import (
	"context"

	"github.com/commtag/commtag/graph"
)

// Subgraph returns a graph whose node i stands for nodes[i]. For an edge from v to w,
// place returns the index of w among the nodes, or false to leave the edge out.
func Subgraph(ctx context.Context, g *graph.Graph, nodes []int32, place func(v, w int32) (int, bool), threads int) (*graph.Graph, error) {
	var b graph.Builder
	for i := range nodes {
		b.Node(graph.IntKey(int64(i)))
	}
	for i, v := range nodes {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		weights := g.Weights(int(v))
		for k, w := range g.Neighbors(int(v)) {
			if w > v {
				break
			}
			j, kept := place(v, w)
			if !kept {
				continue
			}
			if weights == nil {
				b.AddEdge(i, j)
			} else if err := b.AddWeightedEdge(i, j, weights[k]); err != nil {
				return nil, err
			}
		}
	}
	return b.Build(ctx, graph.BuildOptions{Threads: threads})
}
