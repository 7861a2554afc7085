package algo

import (
	"math"
	"slices"
)

// A level is a graph as multilevel sees it: the input, or a contraction of it
// whose nodes stand for groups of the input's nodes.
type level struct {
	offsets   []int
	neighbors []int32
	weights   []float32 // nil if all are 1
	volume    []float64 // weighted degree, counting the edges inside a group
	members   []int32   // the input's nodes in each group; nil for the input
	total     float64   // the sum of the volumes, 2m
}

// inputLevel returns the run's graph with its weights scaled to a mean of 1.
// Rounding them to 32 bits then leaves no trace of their unit.
func inputLevel(r *run) *level {
	offsets, neighbors, weights := r.g.CSR()
	l := &level{offsets: offsets, neighbors: neighbors, volume: make([]float64, r.g.Order())}
	if weights != nil && slices.Min(weights) < slices.Max(weights) {
		const smallest = 1e-30 // keeps an edge from rounding to nothing
		largest, mean := slices.Max(weights), 0.0
		for _, w := range weights {
			mean += w / largest
		}
		mean /= float64(len(weights))
		l.weights = make([]float32, len(weights))
		for i, w := range weights {
			l.weights[i] = float32(math.Max(w/largest/mean, smallest))
		}
	}
	for v := range l.volume {
		l.volume[v] = l.outward(int32(v))
		l.total += l.volume[v]
	}
	return l
}

func (l *level) order() int { return len(l.volume) }

func (l *level) row(v int32) []int32 { return l.neighbors[l.offsets[v]:l.offsets[v+1]] }

func (l *level) rowWeights(v int32) []float32 {
	if l.weights == nil {
		return nil
	}
	return l.weights[l.offsets[v]:l.offsets[v+1]]
}

// outward returns the weight of v's edges to other nodes.
func (l *level) outward(v int32) float64 {
	if l.weights == nil {
		return float64(l.offsets[v+1] - l.offsets[v])
	}
	sum := 0.0
	for _, w := range l.rowWeights(v) {
		sum += float64(w)
	}
	return sum
}

func (l *level) size(v int32) int32 {
	if l.members == nil {
		return 1
	}
	return l.members[v]
}
