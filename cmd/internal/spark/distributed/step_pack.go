package distributed

import (
	"bufio"
	"bytes"
	"math"
	"strconv"
)

const scatterName = "scatter"

// membersMark in place of an arc's head says that the weight counts the tail's members.
const membersMark = math.MaxInt32

// scatter reads the lines that [Input.Scatter] describes, and sends an arc to each end.
func (w *worker) scatter(lines *bufio.Scanner) error {
	for lines.Scan() {
		ends, text, weighted := bytes.Cut(lines.Bytes(), []byte{'\t'})
		e := arc{weight: 1}
		var err error
		if e.ends, err = strconv.ParseUint(string(ends), 10, 64); err == nil && weighted {
			e.weight, err = strconv.ParseFloat(string(text), 64)
		}
		if err != nil {
			return err
		}
		if e.from() != e.to() && e.weight > 0 {
			w.sendArc(e.from(), e.to(), e.weight)
			w.sendArc(e.to(), e.from(), e.weight)
		}
	}
	return nil
}

func (w *worker) sendArc(from, to int32, weight float64) {
	w.send(arcRows, int(from)%w.Buckets, func(p *packer) {
		p.node(from)
		p.weighted(to, weight)
	})
}

// pack turns each bucket's arcs into blocks of adjacencies, and counts their arcs and nodes.
func pack(w *worker) task {
	var arcs, spare []arc
	var bucket int64
	finish := func() {
		arcs, spare = sortArcs(arcs, spare)
		w.writeBlocks(bucket, arcs)
		arcs = arcs[:0]
	}
	return task{done: finish, row: func(row Row) {
		if row.Key != bucket {
			finish()
			bucket = row.Key
		}
		for data := unpacker(row.Data); data.more(); {
			from := data.node()
			to, weight := data.weighted()
			arcs = append(arcs, arc{uint64(from)<<32 | uint64(to), weight})
		}
	}}
}

func (w *worker) writeBlocks(key int64, arcs []arc) {
	var a adjacency
	var halves [2]packer
	var nodes packer
	var size levelSize
	for len(arcs) > 0 {
		arcs = w.takeAdjacency(arcs, &a)
		halves[halfOf(a.id)-evenRows].adjacency(&a)
		nodes.describe(a.node)
		size.add(levelSize{nodes: int(a.id) + 1, arcs: len(a.neighbors), volume: a.volume})
		if len(arcs) == 0 || len(halves[0])+len(halves[1]) >= 2*rowBytes {
			w.out.row(evenRows, key, halves[0])
			w.out.row(oddRows, key, halves[1])
			w.out.row(nodeRows, key, nodes)
			w.out.row(countRows, key, size.packed())
			halves[0], halves[1], nodes, size = halves[0][:0], halves[1][:0], nodes[:0], levelSize{}
			key += int64(w.Buckets)
		}
	}
}

// takeAdjacency fills a from the first node's arcs, and returns the others.
func (w *worker) takeAdjacency(arcs []arc, a *adjacency) []arc {
	*a = adjacency{node{id: arcs[0].from(), members: 1}, a.neighbors[:0], a.weights[:0]}
	for ; len(arcs) > 0 && arcs[0].from() == a.id; arcs = arcs[1:] {
		to, weight, last := arcs[0].to(), arcs[0].weight, len(a.neighbors)-1
		switch {
		case to == membersMark:
			a.members = int(weight)
		case to == a.id:
			a.inner += weight
		case last < 0 || a.neighbors[last] != to:
			a.neighbors, a.weights = append(a.neighbors, to), append(a.weights, weight)
		case w.Sum:
			a.weights[last] += weight
		}
	}
	a.volume = a.inner
	for _, weight := range a.weights {
		a.volume += weight
	}
	return arcs
}

// A levelSize describes a graph, or a block of it.
type levelSize struct {
	nodes  int // one more than the last that has edges
	arcs   int
	volume float64
}

func (s *levelSize) add(t levelSize) {
	*s = levelSize{max(s.nodes, t.nodes), s.arcs + t.arcs, s.volume + t.volume}
}

func (s levelSize) packed() (p packer) {
	p.count(s.nodes)
	p.count(s.arcs)
	p.number(s.volume)
	return p
}
