package warm

import (
	"slices"

	"github.com/commtag/commtag/algo/internal/engine"
	"github.com/commtag/commtag/algo/internal/modularity"
	"github.com/commtag/commtag/algo/internal/partition"
)

// A division is how some communities fall into pieces at one resolution.
type division struct {
	resolution float64
	nodes      []int32
	pieces     []int32             // of those nodes
	up         *modularity.Network // a node for each piece, with the edges inside communities
	community  []int32             // of each piece
	volumes    []float64           // by community; 0 for those that were not divided
}

// divide divides every community, or on a large graph a sample that changes with the graph.
func (l *layer) divide(labels []int32, resolution float64) *division {
	members := partition.MembersOf(labels, int(slices.Max(labels))+1)
	d := &division{resolution: resolution}
	due, share := l.draw(), dividedArcs/float64(len(l.g.Neighbors))
	for c := range int32(len(members.Starts) - 1) {
		due += min(share, 1)
		if due >= 1 {
			due--
			d.nodes = append(d.nodes, members.Of(c)...)
		}
	}
	place := make([]int32, len(labels))
	for i, v := range d.nodes {
		place[v] = int32(i)
	}
	inside := l.g.Part(d.nodes, labels, place)
	inside.Members = slices.Repeat([]int32{1}, len(d.nodes)) // so that these sweeps are not counted
	d.pieces = engine.Identity(len(d.nodes))
	l.Random = l.NewRandom() // so that the next run divides them alike
	l.Louvain(inside, d.pieces, resolution)
	d.up = inside.Contract(l.Pool, d.pieces, partition.Compact(d.pieces))
	d.community = partition.Lift(d.pieces, d.up.Order(), partition.Compose(d.nodes, labels))
	d.volumes = make([]float64, len(members.Starts))
	for piece, c := range d.community {
		d.volumes[c] += d.up.Volume[piece]
	}
	return d
}

// cutOff returns the share of the volume that is outside the largest piece of its community.
func (d *division) cutOff() float64 {
	largest := make([]float64, len(d.volumes))
	for piece, c := range d.community {
		largest[c] = max(largest[c], d.up.Volume[piece])
	}
	var whole, cut float64
	for c, k := range d.volumes {
		whole += k
		cut += k - largest[c]
	}
	if whole == 0 {
		return 1
	}
	return cut / whole
}

// split sets apart the pieces that the rule lets go, if their edges to the rest are below the share
// weak of what chance would give. It reports whether there were any.
// No single node may show that a community has fallen in two.
func (l *layer) split(labels []int32, d *division, weak float64) (some bool) {
	if l.Stopped() {
		return false
	}
	leaves := make([]bool, d.up.Order())
	for piece, k := range d.up.Volume {
		expected := d.resolution * (d.volumes[d.community[piece]] - k) / l.g.Total
		tie := d.up.Outward(int32(piece)) / k
		leaves[piece] = expected-tie > l.inertia+slack && expected*weak > tie
		some = some || leaves[piece]
	}
	if !some {
		return false
	}
	for i, v := range d.nodes {
		if leaves[d.pieces[i]] {
			labels[v] = int32(len(labels)) + d.pieces[i]
		}
	}
	l.g.SplitDisconnected(l.Pool, labels)
	return true
}
