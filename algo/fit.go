package algo

import "math"

// A fit is the planted partition model of a graph, with one community for each node of a level.
type fit struct {
	inside   float64 // the share of the weight that lies inside communities
	expected float64 // that share in a random graph with the same degrees
}

func (l *level) fit() fit {
	f := fit{inside: 1}
	for v, k := range l.volume {
		f.inside -= l.outward(int32(v)) / l.total
		f.expected += float64(k / l.total * (k / l.total))
	}
	return f
}

func (f fit) resolution(fallback float64) float64 {
	in, out := f.inside/f.expected, (1-f.inside)/(1-f.expected)
	if !(in > out && out > 0) {
		return fallback
	}
	return (in - out) / math.Log(in/out)
}
