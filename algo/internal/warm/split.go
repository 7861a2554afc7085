package warm

import "github.com/commtag/commtag/algo/internal/modularity"

func (l *layer) divide(labels []int32, resolution float64) *modularity.Division {
	return l.Divide(l.g, labels, l.sample(labels), resolution)
}

// split sets apart the pieces that the rule lets go, if their edges to the rest are below the share
// weak of what chance would give. It reports whether there were any.
// No single node may show that a community has fallen in two.
func (l *layer) split(labels []int32, d *modularity.Division, weak float64) (some bool) {
	if l.Stopped() {
		return false
	}
	leaves := make([]bool, d.Up.Order())
	for piece, k := range d.Up.Volume {
		expected := d.Resolution * (d.Volumes[d.Community[piece]] - k) / l.g.Total
		tie := d.Up.Outward(int32(piece)) / k
		leaves[piece] = expected-tie > l.inertia+slack && expected*weak > tie
		some = some || leaves[piece]
	}
	if !some {
		return false
	}
	for i, v := range d.Nodes {
		if leaves[d.Pieces[i]] {
			labels[v] = int32(len(labels)) + d.Pieces[i]
		}
	}
	l.g.SplitDisconnected(l.Pool, labels)
	return true
}
