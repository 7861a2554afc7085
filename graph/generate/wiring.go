package generate

import (
	"context"
	"math/rand/v2"
)

// A wiring makes random simple graphs with given degrees, one after another,
// and counts how far they fall short.
type wiring struct {
	random *rand.Rand
	barred func(u, v int32) bool // nodes that must not be joined; may be nil
	spare  []int32               // by node, the edges it may get beyond its degree

	ends, unmatched int64
	owed            int // half edges that have been given up and not yet made good

	// The graph in hand. Its nodes are known by their index in nodes.
	nodes []int32
	free  []int32 // a node for each end of an edge that is yet to be made
	edges [][2]int32
	set   edgeSet
}

// wire calls emit for each edge of a graph in which nodes[i] has degrees[i].
func (w *wiring) wire(ctx context.Context, nodes, degrees []int32, emit func(u, v int32)) error {
	w.nodes, w.free, w.edges = nodes, w.free[:0], w.edges[:0]
	for i, degree := range degrees {
		for range degree {
			w.free = append(w.free, int32(i))
		}
	}
	w.set.reset(len(nodes), len(w.free)/2)
	w.ends += int64(len(w.free))
	if err := w.match(ctx); err != nil {
		return err
	}
	w.unmatched += int64(len(w.free) &^ 1) // an odd end out is no sign of strain
	w.makeGood(degrees)
	for i, e := range w.edges {
		if i%checkEvery == 0 && ctx.Err() != nil {
			return ctx.Err()
		}
		emit(nodes[e[0]], nodes[e[1]])
	}
	return nil
}

// strained reports whether over a tenth of all ends found no partner.
func (w *wiring) strained() bool { return w.unmatched*10 > w.ends }

// match joins random pairs of free ends, as the configuration model does. When
// a pair cannot be joined, one of them takes over an end of a random edge, and
// so frees that edge's other end. The free ends thus wander from the nodes that
// are hard to serve to those that are easy, which completes even a clique.
//
// Some degrees admit no graph, so it gives up once it has stalled for long.
func (w *wiring) match(ctx context.Context) error {
	patience := min(4*int64(len(w.free)), 1<<20) + 256
	budget := 32*int64(len(w.free)) + patience
	for step, lastJoin := int64(0), int64(0); len(w.free) > 1 && step < min(budget, lastJoin+patience); step++ {
		if step%checkEvery == 0 && ctx.Err() != nil {
			return ctx.Err()
		}
		last := len(w.free) - 1
		w.pick(last)
		w.pick(last - 1)
		if a, b := w.free[last], w.free[last-1]; w.allowed(a, b) {
			w.join(a, b)
			w.free, lastJoin = w.free[:last-1], step
		} else if len(w.edges) > 0 {
			w.free[last] = w.takeOver(a)
		}
	}
	return nil
}

// pick moves a random one of the free ends up to i to the place i.
func (w *wiring) pick(i int) {
	j := w.random.IntN(i + 1)
	w.free[i], w.free[j] = w.free[j], w.free[i]
}

// takeOver tries to put a in the place of one end of a random edge, and returns
// the node that is then left with a free end.
func (w *wiring) takeOver(a int32) int32 {
	end := w.random.IntN(2 * len(w.edges))
	e := &w.edges[end/2]
	stays, leaves := e[end%2], e[1-end%2]
	if !w.allowed(a, stays) {
		return a
	}
	w.set.remove(stays, leaves)
	w.set.add(a, stays)
	*e = [2]int32{a, stays}
	return leaves
}

// makeGood keeps the number of edges right: for every two ends left free, it
// joins one of them to a node that has all its edges but may have more. A
// node's only edge is made in advance, so that the node is not left alone.
func (w *wiring) makeGood(degrees []int32) {
	const tries = 64
	for _, a := range w.free {
		w.owed++
		for try := 0; (w.owed >= 2 || degrees[a] == 1) && try < tries; try++ {
			if b := int32(w.random.IntN(len(w.nodes))); w.spare[w.nodes[b]] > 0 && w.allowed(a, b) {
				w.spare[w.nodes[b]]--
				w.join(a, b)
				w.owed -= 2
				break
			}
		}
	}
}

func (w *wiring) allowed(a, b int32) bool {
	return a != b && (w.barred == nil || !w.barred(w.nodes[a], w.nodes[b])) && !w.set.has(a, b)
}

func (w *wiring) join(a, b int32) {
	w.set.add(a, b)
	w.edges = append(w.edges, [2]int32{a, b})
}

// An edgeSet is a matrix of bits where that is small, and else a map.
type edgeSet struct {
	n      uint64
	matrix []uint64
	sparse map[uint64]struct{}
}

// reset empties the set, and prepares it for n nodes and about m edges.
func (s *edgeSet) reset(n, m int) {
	const wordsPerEdge = 4 // roughly what the map takes
	s.n, s.sparse = uint64(n), nil
	if words := s.n*s.n/64 + 1; words <= wordsPerEdge*uint64(m+1) {
		s.matrix = append(s.matrix[:0], make([]uint64, words)...)
	} else {
		s.sparse = make(map[uint64]struct{}, m)
	}
}

func (s *edgeSet) index(a, b int32) uint64 { return uint64(min(a, b))*s.n + uint64(max(a, b)) }

func (s *edgeSet) has(a, b int32) bool {
	i := s.index(a, b)
	if s.sparse != nil {
		_, ok := s.sparse[i]
		return ok
	}
	return s.matrix[i/64]>>(i%64)&1 != 0
}

func (s *edgeSet) add(a, b int32) {
	if i := s.index(a, b); s.sparse != nil {
		s.sparse[i] = struct{}{}
	} else {
		s.matrix[i/64] |= 1 << (i % 64)
	}
}

func (s *edgeSet) remove(a, b int32) {
	if i := s.index(a, b); s.sparse != nil {
		delete(s.sparse, i)
	} else {
		s.matrix[i/64] &^= 1 << (i % 64)
	}
}

func ordered(a, b int32) [2]int32 { return [2]int32{min(a, b), max(a, b)} }
