package graph

import (
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/commtag/commtag/internal/collect/hash"
	"github.com/commtag/commtag/internal/value/instant"
	"github.com/commtag/commtag/internal/value/weight"
)

// NoTime stands in [EdgeTable.Time] for an edge that has none.
const NoTime int64 = instant.None

// An EdgeTable lists a source's edges one by one, with what a [Graph] forgets: their
// types, their times, and those that lead to a shared thing, such as a product.
// It goes with a Graph, whose nodes it names by number. Package algo/prepare makes links of it.
type EdgeTable struct {
	// Source holds a node for each edge. Target holds a node, or ^t for the thing t.
	Source, Target []int32
	// Type holds positions in Types. It is nil if no edge has a type.
	Type []int32
	// Weight is NaN for an edge that has none, and nil if no edge has one.
	Weight []float64
	// Time holds Unix milliseconds or NoTime. It is nil if no times were read.
	Time []int64

	// Types has "" for the edges without a type.
	Types []string
	// Things counts the things, which are numbered from 0.
	Things int
	// ThingName, if not nil, says what a message calls a thing.
	ThingName func(thing int) string
	// WeightName is the attribute that gave the weights.
	WeightName string
	// Partial says that these are only the edges round some nodes.
	Partial bool
}

// Check returns an error if the table does not suit a graph of n nodes.
func (t *EdgeTable) Check(n int) error {
	m := len(t.Source)
	fits := func(length int) bool { return length == 0 || length == m }
	if len(t.Target) != m || !fits(len(t.Type)) || !fits(len(t.Weight)) || !fits(len(t.Time)) || t.Things < 0 {
		return errors.New("the columns of the edge table differ in length, or it counts fewer than no things")
	}
	for i, v := range t.Source {
		switch w := int(t.Target[i]); {
		case v < 0 || int(v) >= n || w >= n || ^w >= t.Things:
			return fmt.Errorf("edge %d of the table has an end that is not among the %d nodes and %d things", i, n, t.Things)
		case len(t.Type) > 0 && uint(t.Type[i]) >= uint(len(t.Types)):
			return fmt.Errorf("edge %d of the table has the type %d, but there are %d types", i, t.Type[i], len(t.Types))
		case len(t.Weight) > 0 && !math.IsNaN(t.Weight[i]) && !weight.Valid(t.Weight[i]):
			return fmt.Errorf("edge %d of the table has the weight %v, but weights must be finite and not negative", i, t.Weight[i])
		}
	}
	return nil
}

// Names reports, for each of n nodes, whether it has an edge to another node or to a thing.
func (t *EdgeTable) Names(n int) []bool {
	named := make([]bool, n)
	for i, v := range t.Source {
		if w := t.Target[i]; w != v {
			named[v] = true
			if w >= 0 {
				named[w] = true
			}
		}
	}
	return named
}

// WithCSR returns the graph with g's nodes and other edges, given as [Graph.CSR] returns
// them. It keeps the slices, and so needs half the memory of a [Builder].
func (g *Graph) WithCSR(offsets []int, neighbors []int32, weights []float64) (*Graph, error) {
	n := g.Order()
	if len(offsets) != n+1 || offsets[0] != 0 || offsets[n] != len(neighbors) || !slices.IsSorted(offsets) ||
		weights != nil && len(weights) != len(neighbors) {
		return nil, fmt.Errorf("the offsets do not divide the neighbours and their weights among %d nodes", n)
	}
	// Each edge adds its hash at one end and takes it away at the other.
	var balance uint64
	for v := range n {
		last := int32(-1)
		for i := offsets[v]; i < offsets[v+1]; i++ {
			w, x := neighbors[i], 1.0
			if weights != nil {
				x = weights[i]
			}
			switch {
			case w <= last || int(w) >= n || int(w) == v:
				return nil, fmt.Errorf("the neighbours of %q are not other nodes in ascending order", g.Key(v))
			case x == 0 || !weight.Valid(x):
				return nil, fmt.Errorf("the edge between %q and %q has the weight %v; scale the weights so that it is positive and finite",
					g.Key(v), g.Key(int(w)), x)
			case v < int(w):
				balance += hash.Mix((uint64(v)<<32 | uint64(w)) ^ math.Float64bits(x))
			default:
				balance -= hash.Mix((uint64(w)<<32 | uint64(v)) ^ math.Float64bits(x))
			}
			last = w
		}
	}
	if balance != 0 {
		return nil, errors.New("some edge is not listed alike at both its ends")
	}
	if !slices.ContainsFunc(weights, func(x float64) bool { return x != 1 }) {
		weights = nil
	}
	return &Graph{offsets: offsets, neighbors: neighbors, weights: weights, numbers: g.numbers, texts: g.texts}, nil
}
