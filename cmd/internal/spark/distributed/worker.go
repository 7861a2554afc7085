package distributed

import (
	"encoding/binary"
	"math"
	"math/bits"
	"slices"

	"github.com/commtag/commtag/internal/collect/lists"
)

// A worker holds what the rows that every partition gets have said. Each array is made when first needed.
type worker struct {
	Step
	out *output

	label, upper []int32
	// wanted has, for each node that may be a bridge, the labelBit of each community that counts for it.
	wanted []uint32
	id     map[int32]int64
	// volume and members are by label.
	volume  []float64
	members []int32
	total   float64 // the volume of the graph
	// inner and norm describe the nodes themselves: their inner volume, and the root of their volumes' squares.
	inner, norm float64

	// scratch
	record        packer
	around, slots []int32
	votes         []vote
}

func (w *worker) labels() []int32 {
	if w.label == nil {
		w.label = lists.UpTo(int32(w.Nodes))
	}
	return w.label
}

func (w *worker) load(row Row) {
	data := unpacker(row.Data)
	switch row.Kind {
	case labelRows:
		readLabels(data, w.labels())
	case upperRows:
		if w.upper == nil {
			w.upper = lists.UpTo(int32(w.Nodes))
		}
		readLabels(data, w.upper)
	case idRows:
		if w.id == nil {
			w.id = map[int32]int64{}
		}
		for data.more() {
			label := data.node()
			id, size := binary.Varint(data)
			w.id[label], data = id, data[size:]
		}
	case candidateRows:
		if w.wanted == nil {
			w.wanted = make([]uint32, w.Nodes)
		}
		for data.more() {
			v := data.node()
			w.wanted[v] = uint32(data.count())
		}
	case nodeRows:
		if w.volume == nil {
			w.volume, w.members = make([]float64, w.Nodes), make([]int32, w.Nodes)
		}
		for labels := w.labels(); data.more(); {
			v := data.described()
			w.volume[labels[v.id]] += v.volume
			w.members[labels[v.id]] += int32(v.members)
			w.total += v.volume
			if w.Estimate {
				w.inner, w.norm = w.inner+v.inner, math.Hypot(w.norm, v.volume)
			}
		}
	}
}

func readLabels(data unpacker, labels []int32) {
	for data.more() {
		v := data.node()
		labels[v] = data.node()
	}
}

// send adds one record to the output.
func (w *worker) send(kind Kind, key int, write func(p *packer)) {
	w.record = w.record[:0]
	write(&w.record)
	w.out.record(kind, key, w.record)
}

func (w *worker) sendLabel(v, label int32) {
	if label != v {
		w.send(labelRows, 0, func(p *packer) {
			p.node(v)
			p.node(label)
		})
	}
}

// A vote is a node's edges towards one label.
type vote struct {
	label  int32
	edges  int
	weight float64
}

// tally returns the votes round a node, in the order in which their labels first appear, until the next call.
// Unlike the tally of package algo it also counts edges, which would slow that one's sweeps.
func (w *worker) tally(neighbors []int32, weights []float64) []vote {
	// The labels are fetched in a loop of their own, so that the cache misses overlap.
	labels, around := w.labels(), w.around[:0]
	for _, x := range neighbors {
		around = append(around, labels[x])
	}
	// A hash table of this node's size stays in the cache, as an array by label would not.
	size := 4 << bits.Len(uint(len(around)))
	slots, votes := slices.Grow(w.slots[:0], size)[:size], w.votes[:0]
	clear(slots)
	for i, label := range around {
		at := int(uint64(label)*0x9e3779b97f4a7c15>>32) & (size - 1)
		for slots[at] != 0 && votes[slots[at]-1].label != label {
			at = (at + 1) & (size - 1)
		}
		if slots[at] == 0 {
			votes = append(votes, vote{label: label})
			slots[at] = int32(len(votes))
		}
		c := &votes[slots[at]-1]
		c.edges++
		c.weight += weights[i]
	}
	w.around, w.slots, w.votes = around, slots, votes
	return votes
}

func voteFor(votes []vote, label int32) vote {
	if i := slices.IndexFunc(votes, func(c vote) bool { return c.label == label }); i >= 0 {
		return votes[i]
	}
	return vote{label: label}
}

// rangeSize is the number of nodes that a row of rangeRows stands for.
const rangeSize = 1 << 15

func (w *worker) rangeOf(row Row) (lo, hi int32) {
	first := int(row.Key) * rangeSize
	return int32(first), int32(min(first+rangeSize, w.Nodes))
}
