// Package graph holds the two graph types of commtag.
//
// A [Graph] is what detection runs on: immutable, undirected and simple, held
// in flat arrays. Its nodes are numbered 0 to n-1 in node order, which is the
// order of their keys: numeric when every key is an integer, else bytewise.
// The same nodes and edges therefore give the same Graph, whatever order they
// were added in. A [Builder] makes one.
//
// A [Document] is what conversion works on: a faithful copy of a file or a
// database, with direction, parallel edges, self-loops and attributes.
//
// [Tags] are the values that detection assigns to the nodes of a Graph.
//
// Throughout, g is a graph, v and w are nodes, and n is the number of nodes.
package graph

import (
	"math"
	"slices"
)

// A Graph is an immutable undirected graph without self-loops or parallel
// edges. It is safe for concurrent use. The zero Graph is empty.
//
// The slices that its methods return are the graph's own and must not be changed.
type Graph struct {
	offsets   []int
	neighbors []int32
	weights   []float64 // nil when every edge weighs 1

	// Exactly one of these holds the keys, in ascending order.
	numbers []int64
	texts   []string
}

// Order returns the number of nodes.
func (g *Graph) Order() int { return len(g.numbers) + len(g.texts) }

// Size returns the number of edges.
func (g *Graph) Size() int { return len(g.neighbors) / 2 }

// Weighted reports whether any edge has a weight other than 1.
func (g *Graph) Weighted() bool { return g.weights != nil }

// Degree returns the number of v's neighbours.
func (g *Graph) Degree(v int) int { return g.offsets[v+1] - g.offsets[v] }

// Neighbors returns v's neighbours in ascending order.
func (g *Graph) Neighbors(v int) []int32 { return g.neighbors[g.offsets[v]:g.offsets[v+1]] }

// Weights returns the weights of the edges to Neighbors(v), all positive and
// finite, or nil if the graph is not weighted.
func (g *Graph) Weights(v int) []float64 {
	if g.weights == nil {
		return nil
	}
	return g.weights[g.offsets[v]:g.offsets[v+1]]
}

// CSR returns the adjacency matrix in compressed sparse row form: v's
// neighbours and their weights are at offsets[v] up to offsets[v+1]. Each edge
// appears at both its ends. weights is nil if the graph is not weighted.
func (g *Graph) CSR() (offsets []int, neighbors []int32, weights []float64) {
	if g.offsets == nil {
		return []int{0}, nil, nil
	}
	return g.offsets, g.neighbors, g.weights
}

// Key returns v's key.
func (g *Graph) Key(v int) Key {
	if g.texts != nil {
		return ParseKey(g.texts[v])
	}
	return IntKey(g.numbers[v])
}

// Find returns the node with key k, if there is one.
func (g *Graph) Find(k Key) (v int, ok bool) {
	if g.texts != nil {
		return slices.BinarySearch(g.texts, k.String())
	}
	if k.isText {
		return 0, false
	}
	return slices.BinarySearch(g.numbers, k.number)
}

// Visit calls do for each neighbour w of v, until do returns true, and reports
// whether it did. The cost c is the edge's weight rounded to an integer, and
// at least 1. With Order, it makes a Graph an [Iterator].
func (g *Graph) Visit(v int, do func(w int, c int64) (skip bool)) (aborted bool) {
	weights := g.Weights(v)
	for i, w := range g.Neighbors(v) {
		c := int64(1)
		if weights != nil {
			c = cost(weights[i])
		}
		if do(int(w), c) {
			return true
		}
	}
	return false
}

func cost(weight float64) int64 {
	if weight >= math.MaxInt64 {
		return math.MaxInt64
	}
	return max(1, int64(math.Round(weight)))
}
