package encode

import (
	"context"
	"math"
	"slices"

	"gonum.org/v1/gonum/mat"

	"github.com/commtag/commtag/algo/prepare/similar/internal/points"
	"github.com/commtag/commtag/internal/value/vector"
)

// fittedVectors is the number of nodes on which the reduction of embeddings is fitted.
const fittedVectors = 8192

// embeddings encodes packed embeddings by PCA, after scaling each to length 1.
func (c *Column) embeddings(ctx context.Context, width int) *points.Set {
	sample := c.nodes.Sample(c.usable, fittedVectors)
	length := len(c.packed[sample[0]].Levels)
	rows, x := points.New(len(sample), length), make([]float64, length)
	for i, v := range sample {
		for j, level := range c.packed[v].Levels {
			x[j] = float64(level)
		}
		rows.Put(i, x)
	}
	mean := slices.Clone(rows.Row(0))
	rows.Center(ctx, c.nodes.Threads)
	for j, centered := range rows.Row(0) {
		mean[j] -= centered
	}
	basis := c.fitRows(ctx, rows, width)
	panel := points.NewPanel(basis, rows.Width)
	center := panel.Multiply(nil, mean)

	set := points.New(len(c.values), len(basis))
	c.nodes.Each(ctx, func(_, from, to int) {
		var products []int32
		wide, reduced := make([]int16, rows.Width), make([]float64, len(basis))
		for v := from; v < to; v++ {
			if !c.usable[v] {
				continue
			}
			scale := points.Unit / math.Sqrt(float64(widen(wide, c.packed[v].Levels)))
			products = panel.Multiply(products, wide)
			for j, product := range products {
				reduced[j] = float64(float64(product)*scale) - float64(center[j])
			}
			set.Put(v, reduced)
		}
	})
	return set
}

func widen(wide []int16, levels []int8) (squares int) {
	wide = wide[:len(levels)]
	for i, level := range levels {
		wide[i] = int16(level)
		squares += int(level) * int(level)
	}
	return squares
}

// fitRows returns the principal directions of centred rows.
func (c *Column) fitRows(ctx context.Context, rows *points.Set, width int) [][]float64 {
	keys, byPlace := make([]uint64, rows.Width), mat.NewDense(rows.Width, len(rows.Has), nil)
	for j := range keys {
		keys[j] = points.Mix(points.Mix(c.nodes.Seed) + uint64(j))
	}
	for i := range rows.Has {
		for j, x := range rows.Row(i) {
			byPlace.Set(j, i, float64(x))
		}
	}
	// All sums are integers below 2^53, and so exact in whatever way gonum forms them.
	var covariance mat.SymDense
	covariance.SymOuterK(1, byPlace)
	full := mat.DenseCopyOf(&covariance)
	return principal(ctx, c.nodes.Threads, keys, width, func(product, x []quad) {
		for i := range product {
			for j, entry := range full.RawRowView(i) {
				product[i].add(entry, &x[j])
			}
		}
	})
}

// places encodes numbers, and lists so short that they are places rather than directions.
//
// A standard score scaled to length 1 would keep only its sign. So the scores are wrapped round
// a sphere by stereographic projection, where near values have a high cosine. They are taken from
// the median and the ninth decile of the distances from it, which one wild value cannot move.
func (c *Column) places() *points.Set {
	sample := c.nodes.Sample(c.usable, fittedVectors)
	center, sorted := make([]float64, c.Length), make([]float64, len(sample))
	for j := range center {
		for i, v := range sample {
			sorted[i] = c.place(v)[j]
		}
		slices.Sort(sorted)
		center[j] = sorted[len(sorted)/2]
	}
	x := make([]float64, c.Length+1)
	offset := func(v int, scale float64) (squares float64) {
		const farthest = 1e100 // can be squared
		for j, value := range c.place(v) {
			x[j] = max(-farthest, min((value-center[j])/scale, farthest))
			squares += float64(x[j] * x[j])
		}
		return squares
	}
	for i, v := range sample {
		sorted[i] = offset(v, 1)
	}
	sorted = slices.DeleteFunc(sorted, func(squares float64) bool { return squares == 0 })
	slices.Sort(sorted)
	scale := 1.0
	if len(sorted) > 0 {
		scale = math.Sqrt(sorted[(len(sorted)-1)*9/10])
	}

	set := points.New(len(c.values), len(x))
	for v, usable := range c.usable {
		if usable {
			x[c.Length] = (1 - offset(v, scale)) / 2
			set.Put(v, x)
		}
	}
	return set
}

func (c *Column) place(v int) []float64 { return c.short[v*c.Length:][:c.Length] }

// isPlace reports whether the values are kept in c.short.
func (c *Column) isPlace() bool { return c.Length > 0 && c.Length <= vector.Short }
