package similar

import (
	"context"
	"math"

	"github.com/commtag/commtag/algo/prepare/similar/internal/points"
)

// neighborsShare is the part of a node's vector that comes from the mean over itself and its neighbours.
const neighborsShare = 0.3

// trust is the part that the attributes as they are have in the cosines. The rest goes to the directions.
func (l *linker) trust() float64 {
	if l.opt.Weight == nil {
		return 0
	}
	return *l.opt.Weight
}

// blend returns the vectors at length 1, along the directions in which linked nodes agree, as far as the edges have a say.
func (l *linker) blend(ctx context.Context, set *points.Set, related bool) *points.Set {
	var panel *points.Panel
	if related && l.trust() < 1 {
		panel = l.sample(set, everywhere).directions(ctx)
	}
	var along, plain int
	if panel != nil {
		along = len(panel.Multiply(nil, set.Row(0)))
	}
	if panel == nil || l.trust() > 0 {
		plain = set.Width
	}
	blended := points.New(len(set.Has), along+plain)
	l.nodes.Each(ctx, func(_, from, to int) {
		var products []int32
		x := make([]float64, along+plain)
		for v := from; v < to; v++ {
			if panel == nil {
				resize(x, set.Row(v), 1)
			} else {
				products = panel.Multiply(products, set.Row(v))
				resize(x[:along], products, 1-l.trust())
				resize(x[along:], set.Row(v)[:plain], l.trust())
			}
			blended.Put(v, x)
		}
	})
	return blended
}

// resize sets x to a vector with the given square of its length.
func resize[T int16 | int32](x []float64, vector []T, square float64) {
	squares := 0.0
	for _, value := range vector {
		squares += float64(float64(value) * float64(value))
	}
	scale := math.Sqrt(square / max(1, squares))
	for i, value := range vector {
		x[i] = float64(value) * scale
	}
}

// mix moves each vector towards those of the node's neighbours. That breaks the ties among equal values.
func (l *linker) mix(ctx context.Context, set *points.Set) *points.Set {
	share := neighborsShare * min(1, 2*(1-l.trust()))
	if l.g.Size() == 0 || share == 0 {
		return set
	}
	mixed := points.New(len(set.Has), set.Width)
	l.nodes.Each(ctx, func(_, from, to int) {
		x, sum := make([]float64, set.Width), make([]int64, set.Width)
		for v := from; v < to; v++ {
			if !set.Has[v] {
				continue
			}
			total := l.sumAround(sum, set, v)
			for i, value := range set.Row(v) {
				x[i] = float64((1-share)*float64(value)) + float64(share/float64(total)*float64(sum[i]))
			}
			mixed.Put(v, x)
		}
	})
	return mixed
}

// sumAround adds up the vectors of v and its neighbours by weight, and returns the total weight.
func (l *linker) sumAround(sum []int64, set *points.Set, v int) (total int64) {
	total = l.temper(l.meanWeight)
	for i, value := range set.Row(v) {
		sum[i] = total * int64(value)
	}
	weights, weight := l.g.Weights(v), total
	for i, w := range l.g.Neighbors(v) {
		if !set.Has[w] {
			continue
		}
		if weights != nil {
			weight = l.temper(weights[i])
		}
		total += weight
		for j, value := range set.Row(int(w))[:len(sum)] {
			sum[j] += weight * int64(value)
		}
	}
	return total
}

// temper gives an edge a weight from 1 to 16, with 8 for the mean, so that a few heavy edges cannot decide a fit or a test.
func (l *linker) temper(weight float64) int64 {
	return max(1, int64(0.5+16/(1+l.meanWeight/weight)))
}
