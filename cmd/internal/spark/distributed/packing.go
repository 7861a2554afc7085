package distributed

import (
	"encoding/binary"
	"math"

	"github.com/commtag/commtag/internal/collect/hash"
)

// A packer appends numbers, the usual ones in the fewest bytes.
type packer []byte

func (p *packer) count(n int)  { *p = binary.AppendUvarint(*p, uint64(n)) }
func (p *packer) node(v int32) { p.count(int(v)) }

// number packs a weight or a sum of weights, which is never negative.
func (p *packer) number(x float64) {
	if x == math.Trunc(x) && x < 1<<52 {
		p.count(2 * int(x))
		return
	}
	*p = binary.LittleEndian.AppendUint64(append(*p, 1), math.Float64bits(x))
}

// weighted packs a node with the weight of an edge to it.
func (p *packer) weighted(v int32, weight float64) {
	if weight == 1 {
		p.count(2 * int(v))
		return
	}
	p.count(2*int(v) + 1)
	p.number(weight)
}

// An unpacker reads what a packer wrote. Rows come only from this package, so it panics on any other.
type unpacker []byte

func (u *unpacker) more() bool  { return len(*u) > 0 }
func (u *unpacker) node() int32 { return int32(u.count()) }

func (u *unpacker) count() int {
	n, size := binary.Uvarint(*u)
	if size <= 0 {
		panic("a packed row is damaged")
	}
	*u = (*u)[size:]
	return int(n)
}

func (u *unpacker) number() float64 {
	if n := u.count(); n != 1 {
		return float64(n / 2)
	}
	bits := binary.LittleEndian.Uint64(*u)
	*u = (*u)[8:]
	return math.Float64frombits(bits)
}

func (u *unpacker) weighted() (v int32, weight float64) {
	n := u.count()
	if n%2 == 0 {
		return int32(n / 2), 1
	}
	return int32(n / 2), u.number()
}

// A node is a node of the input, or a group of them.
type node struct {
	id      int32
	members int
	// volume is the weighted degree, counting both ends of the edges inside.
	// inner is the part of it that those make up.
	volume, inner float64
}

func (p *packer) describe(v node) {
	p.node(v.id)
	p.count(v.members)
	p.number(v.volume)
	p.number(v.inner)
}

func (u *unpacker) described() node { return node{u.node(), u.count(), u.number(), u.number()} }

// An adjacency is a node with its edges, in the order of its neighbours.
type adjacency struct {
	node
	neighbors []int32
	weights   []float64
}

func (p *packer) adjacency(a *adjacency) {
	p.describe(a.node)
	p.count(len(a.neighbors))
	last := int32(0)
	for i, w := range a.neighbors {
		p.weighted(w-last, a.weights[i])
		last = w
	}
}

// adjacency reads the next one into a, whose slices it reuses.
func (u *unpacker) adjacency(a *adjacency) {
	a.node, a.neighbors, a.weights = u.described(), a.neighbors[:0], a.weights[:0]
	last := int32(0)
	for range u.count() {
		gap, weight := u.weighted()
		last += gap
		a.neighbors, a.weights = append(a.neighbors, last), append(a.weights, weight)
	}
}

// eachAdjacency calls do with the same adjacency, filled anew.
func eachAdjacency(data unpacker, do func(a *adjacency)) {
	var a adjacency
	for data.more() {
		data.adjacency(&a)
		do(&a)
	}
}

// halfOf returns evenRows or oddRows.
func halfOf(v int32) Kind { return evenRows + Kind(hash.SplitMix(uint64(v))&1) }
