package graph

import (
	"context"
	"errors"
	"fmt"
	"reflect"

	"github.com/commtag/commtag/internal/collect/limit"
)

// An Iterator is any graph with nodes 0 to Order()-1 that can list its edges.
// It has the method set that github.com/yourbasic/graph uses, so values pass
// between the two libraries as they are.
type Iterator interface {
	// Order returns the number of nodes.
	Order() int
	// Visit calls do for each edge from v, with its other end and its cost,
	// until do returns true. An undirected edge is visited from both ends.
	Visit(v int, do func(w int, c int64) (skip bool)) (aborted bool)
}

// From builds a Graph from it, with the keys 0 to Order()-1.
//
// A cost is the edge's weight, except that 0, which means no cost was given,
// counts as 1. An edge that is visited from both ends at one cost is one
// undirected edge. Other parallel and reciprocal edges count once if no edge
// has a cost, and otherwise add up.
func From(ctx context.Context, it Iterator) (*Graph, error) {
	type arc struct {
		v, w int
		c    int64
	}
	if v := reflect.ValueOf(it); it == nil || v.Kind() == reflect.Pointer && v.IsNil() {
		return nil, errors.New("the graph is nil")
	}
	var b Builder
	n := it.Order()
	if n < 0 || n > limit.MostNodes {
		return nil, fmt.Errorf("the graph's Order is %d, but must be from 0 to %d", n, limit.MostNodes)
	}
	for v := range n {
		if v%(1<<16) == 0 && ctx.Err() != nil {
			return nil, ctx.Err()
		}
		b.Node(IntKey(int64(v)))
	}
	unanswered := map[arc]int{} // edges whose second visit may still come
	var err error
	for v := 0; v < n && err == nil; v++ {
		it.Visit(v, func(w int, c int64) bool {
			switch back := (arc{w, v, c}); {
			case err != nil: // Visit went on after it was told to stop
			case w < 0 || w >= n:
				err = fmt.Errorf("node %d has an edge to %d, but the nodes are 0 to %d", v, w, n-1)
			case unanswered[back] > 1:
				unanswered[back]--
			case unanswered[back] == 1:
				delete(unanswered, back)
			default:
				if v < w {
					unanswered[arc{v, w, c}]++
				}
				if c == 0 {
					b.AddEdge(v, w)
				} else {
					err = b.AddWeightedEdge(v, w, float64(c))
				}
			}
			return err != nil
		})
		if err == nil {
			err = ctx.Err()
		}
	}
	if err != nil {
		return nil, err
	}
	return b.Build(ctx, BuildOptions{})
}
