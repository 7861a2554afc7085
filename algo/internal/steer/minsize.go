package steer

import (
	"cmp"
	"maps"
	"slices"

	"github.com/commtag/commtag/algo/internal/modularity"
	"github.com/commtag/commtag/algo/internal/partition"
)

// growSmall is for the communities below the minimum size that may join no other,
// because of the maximum size or the fixed nodes. Each takes single nodes from
// neighbours that can spare them, if that brings it to the minimum. It reports
// whether any did.
func growSmall(s *modularity.Search, g *modularity.Network, labels []int32) (grew bool) {
	n := partition.Compact(labels)
	communities := partition.MembersOf(labels, n)
	l := lender{Search: s, g: g, labels: labels, sizes: make([]int, n), needed: make([]bool, len(labels)), reached: make([]int, len(labels))}
	for _, c := range labels {
		l.sizes[c]++
	}
	for c := int32(0); c < int32(n) && !s.Stopped(); c++ {
		if l.sizes[c] < s.MinSize && l.grow(c, slices.Clone(communities.Of(c))) {
			grew = true
		}
	}
	return grew
}

// A lender moves nodes from communities above the minimum size to those below it.
type lender struct {
	*modularity.Search
	g      *modularity.Network
	labels []int32
	sizes  []int
	needed []bool // the node was found to hold its community together

	reached  []int // by node, the last search that reached it
	searches int
}

func (l *lender) grow(c int32, members []int32) bool {
	own := len(members)
	var origins []int32
	for len(members) < l.MinSize {
		v, ok := l.nearestSpare(members)
		if !ok {
			for i, v := range members[own:] {
				l.move(v, origins[i])
			}
			return false
		}
		members, origins = append(members, v), append(origins, l.labels[v])
		l.move(v, c)
	}
	return true
}

func (l *lender) move(v, to int32) {
	l.sizes[l.labels[v]]--
	l.sizes[to]++
	l.labels[v] = to
}

// nearestSpare returns the spare node that has the largest share of its weight towards the members.
func (l *lender) nearestSpare(members []int32) (best int32, ok bool) {
	share := map[int32]float64{}
	for _, v := range members {
		for i, w := range l.g.Row(v) {
			if l.sizes[l.labels[w]] > l.MinSize && !l.needed[w] && (l.Fixed == nil || l.Fixed[w] == 0) {
				share[w] += float64(l.g.WeightAt(v, i)) / l.g.Volume[w]
			}
		}
	}
	for _, w := range slices.SortedFunc(maps.Keys(share), func(v, w int32) int {
		return cmp.Or(cmp.Compare(share[w], share[v]), cmp.Compare(v, w))
	}) {
		if l.needed[w] = l.holdsTogether(w); !l.needed[w] {
			return w, true
		}
	}
	return 0, false
}

// holdsTogether reports whether v's neighbours in its community would come apart without it.
func (l *lender) holdsTogether(v int32) bool {
	inside := func(w int32) bool { return l.labels[w] == l.labels[v] }
	row := l.g.Row(v)
	first := slices.IndexFunc(row, inside)
	if first < 0 {
		return false
	}
	l.searches++
	l.reached[v], l.reached[row[first]] = l.searches, l.searches
	unreached := func(w int32) bool { return inside(w) && l.reached[w] != l.searches }
	for queue := []int32{row[first]}; len(queue) > 0; queue = queue[1:] {
		for len(row) > 0 && !unreached(row[0]) {
			row = row[1:]
		}
		if len(row) == 0 {
			return false
		}
		for _, w := range l.g.Row(queue[0]) {
			if unreached(w) {
				l.reached[w], queue = l.searches, append(queue, w)
			}
		}
	}
	return true
}
