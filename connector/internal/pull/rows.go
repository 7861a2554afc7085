package pull

import (
	"maps"
	"math/bits"
	"slices"
)

// edgeRows are edges by the internal ids of their ends. They wait here until their nodes have been read.
type edgeRows struct {
	// The lists are short, since growing a long one would copy it again and again.
	lists []*rowList
	last  [2]*rowList // without weights, and with
	count int64
	nodes []*nodeGroup
}

type rowList struct {
	ends    [][2]int64 // internal ids, or -1 for null
	weights []any      // none, or one for each
}

// nodeIDs lists the ids of the rows' nodes, each once, in ascending order.
func (r *edgeRows) nodeIDs() []int64 {
	// Bit sets by block are far smaller and faster than a set of ids.
	blocks := map[int64]*[blockSize / 64]uint64{}
	for _, list := range r.lists {
		for _, ends := range list.ends {
			for _, id := range ends {
				if id < 0 {
					continue
				}
				seen := blocks[id/blockSize]
				if seen == nil {
					seen = new([blockSize / 64]uint64)
					blocks[id/blockSize] = seen
				}
				seen[id%blockSize/64] |= 1 << (id % 64)
			}
		}
	}
	var ids []int64
	for _, block := range slices.Sorted(maps.Keys(blocks)) {
		for i, word := range blocks[block] {
			for ; word != 0; word &= word - 1 {
				ids = append(ids, block*blockSize+int64(i*64+bits.TrailingZeros64(word)))
			}
		}
	}
	return ids
}

func (p *puller) keepRows(rows *edgeRows) error {
	for _, list := range rows.lists {
		if err := p.keepEdges(len(list.ends), list.weights, func(i int) (a, b int64) { return list.ends[i][0], list.ends[i][1] }); err != nil {
			return err
		}
	}
	return nil
}

// add takes those of n rows that keep accepts. weights is empty, or has a value for each.
func (r *edgeRows) add(n int, weights []any, endsOf func(i int) [2]int64, keep func(a, b int64) bool) {
	const full = 1 << 15
	last := &r.last[min(len(weights), 1)]
	if *last == nil || len((*last).ends)+n > full {
		*last = &rowList{make([][2]int64, 0, n), make([]any, 0, len(weights))}
		r.lists = append(r.lists, *last)
	}
	list := *last
	for i := range n {
		if ends := endsOf(i); keep(ends[0], ends[1]) {
			list.ends = append(list.ends, ends)
			r.count++
			if len(weights) > 0 {
				list.weights = append(list.weights, weights[i])
			}
		}
	}
}

// addFrom takes the rows of other that keep accepts.
func (r *edgeRows) addFrom(other *edgeRows, keep func(a, b int64) bool) {
	for _, list := range other.lists {
		r.add(len(list.ends), list.weights, func(i int) [2]int64 { return list.ends[i] }, keep)
	}
}
