package modularity

import (
	"slices"

	"github.com/commtag/commtag/algo/internal/engine"
	"github.com/commtag/commtag/algo/internal/partition"
)

// A Division is how some communities fall into pieces at one resolution.
type Division struct {
	Resolution float64
	Nodes      []int32
	Pieces     []int32   // of those nodes
	Up         *Network  // has a node for each piece, with the edges inside communities
	Community  []int32   // of each piece
	Volumes    []float64 // by community; 0 for those that were not divided
}

// Divide divides a sample of the communities that has about so many arcs, or all if they have
// no more. offset, from 0 to 1, decides the sample. The result depends on no earlier random choice.
func (s *Search) Divide(g *Network, labels []int32, resolution float64, arcs int, offset float64) *Division {
	members := partition.MembersOf(labels, int(slices.Max(labels))+1)
	d := &Division{Resolution: resolution, Volumes: make([]float64, len(members.Starts)-1)}
	due, share := offset, min(1, float64(arcs)/float64(len(g.Neighbors)))
	for c := range int32(len(d.Volumes)) {
		due += share
		if due >= 1 {
			due--
			d.Nodes = append(d.Nodes, members.Of(c)...)
		}
	}
	place := make([]int32, len(labels))
	for i, v := range d.Nodes {
		place[v] = int32(i)
	}
	inside := g.Part(d.Nodes, labels, place)
	d.Pieces = engine.Identity(len(d.Nodes))
	quiet := NewSearch(s.Run, s.Pool, s.Seed)
	quiet.Swept = func() {}
	quiet.Louvain(inside, d.Pieces, resolution)
	d.Up = inside.Contract(s.Pool, d.Pieces, partition.Compact(d.Pieces))
	d.Community = partition.Lift(d.Pieces, d.Up.Order(), partition.Compose(d.Nodes, labels))
	for piece, c := range d.Community {
		d.Volumes[c] += d.Up.Volume[piece]
	}
	return d
}

// CutOff returns the share of the volume that is outside the largest piece of its community, or 1 if
// nothing was divided. Real units, such as cliques, stay whole, however they are linked.
// Patches of one uniform region fall into smaller patches.
func (d *Division) CutOff() float64 {
	largest := make([]float64, len(d.Volumes))
	for piece, c := range d.Community {
		largest[c] = max(largest[c], d.Up.Volume[piece])
	}
	var whole, cut float64
	for c, k := range d.Volumes {
		whole += k
		cut += k - largest[c]
	}
	if whole == 0 {
		return 1
	}
	return cut / whole
}
