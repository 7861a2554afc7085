package steer

import (
	"slices"

	"github.com/commtag/commtag/algo/internal/modularity"
	"github.com/commtag/commtag/internal/community"
)

// A cutTest finds out whether a node holds its community together. It searches from all
// of the node's neighbours at once, and stops when the searches have met or one has run
// out. So it mostly stays near the node, where a single search would cross the community.
type cutTest struct {
	g      *modularity.Network
	labels []int32

	reached []int   // by node, the last test that reached it
	origin  []int32 // by node, the search of that test that did
	tests   int
	queue   []int32
}

func newCutTest(g *modularity.Network, labels []int32) *cutTest {
	return &cutTest{g: g, labels: labels, reached: make([]int, len(labels)), origin: make([]int32, len(labels))}
}

// holdsTogether reports whether v's neighbours in its community would come apart without it.
func (t *cutTest) holdsTogether(v int32) bool {
	inside := func(w int32) bool { return w != v && t.labels[w] == t.labels[v] }
	t.tests++
	t.queue = t.queue[:0]
	for _, w := range t.g.Row(v) {
		if inside(w) {
			t.reach(w, int32(len(t.queue)))
		}
	}
	apart := len(t.queue)
	met := community.NewForest(apart)
	waiting := slices.Repeat([]int{1}, apart) // by root of met, its nodes in the queue
	for next := 0; apart > 1; next++ {
		u := t.queue[next]
		search := met.Root(t.origin[u])
		for _, w := range t.g.Row(u) {
			if !inside(w) {
				continue
			}
			if t.reached[w] != t.tests {
				t.reach(w, search)
				waiting[search]++
			} else if other := met.Root(t.origin[w]); other != search {
				met[other] = search
				waiting[search] += waiting[other]
				apart--
			}
		}
		waiting[search]--
		if waiting[search] == 0 && apart > 1 {
			return true
		}
	}
	return false
}

func (t *cutTest) reach(w, search int32) {
	t.reached[w], t.origin[w] = t.tests, search
	t.queue = append(t.queue, w)
}
