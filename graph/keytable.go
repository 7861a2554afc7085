package graph

import (
	"cmp"
	"context"
	"slices"
)

// A keyTable hands out a handle for each distinct key.
type keyTable struct {
	numbers []int64  // by handle; for a text key, its index in texts
	isText  []bool   // by handle; may be short, and is nil if no key is text
	texts   []string // in order of arrival

	// Most files number their nodes from 0 or 1 with few gaps. Those keys are
	// looked up in dense, which holds handle+1; other integers in sparse.
	dense  []int32
	sparse map[int64]int32
	byText map[string]int32
}

// dense may grow to denseFloor entries, or denseFactor for each node, so that
// one huge key cannot claim huge memory.
const (
	denseFloor  = 1 << 22
	denseFactor = 16
)

func (t *keyTable) number(n int64) int {
	if uint64(n) < uint64(len(t.dense)) {
		if v := t.dense[n]; v > 0 {
			return int(v - 1)
		}
	}
	return t.rareNumber(n)
}

func (t *keyTable) rareNumber(n int64) int {
	if v, ok := t.sparse[n]; ok {
		return int(v)
	}
	v := len(t.numbers)
	t.numbers = append(t.numbers, n)
	if n >= int64(len(t.dense)) && n < int64(max(denseFloor, denseFactor*v)) {
		t.growDense(max(int(n)+1, 2*len(t.dense)))
	}
	if uint64(n) < uint64(len(t.dense)) {
		t.dense[n] = int32(v + 1)
		return v
	}
	if t.sparse == nil {
		t.sparse = map[int64]int32{}
	}
	t.sparse[n] = int32(v)
	return v
}

func (t *keyTable) growDense(size int) {
	t.dense = append(t.dense, make([]int32, size-len(t.dense))...)
	for n, v := range t.sparse {
		if uint64(n) < uint64(size) {
			t.dense[n] = v + 1
			delete(t.sparse, n)
		}
	}
}

func (t *keyTable) text(s string) int {
	if v, ok := t.byText[s]; ok {
		return int(v)
	}
	if t.byText == nil {
		t.byText = map[string]int32{}
	}
	v := len(t.numbers)
	t.byText[s] = int32(v)
	t.numbers = append(t.numbers, int64(len(t.texts)))
	t.texts = append(t.texts, s)
	t.isText = append(append(t.isText, make([]bool, v-len(t.isText))...), true)
	return v
}

func (t *keyTable) key(v int) Key {
	if v < len(t.isText) && t.isText[v] {
		return Key{text: t.texts[t.numbers[v]], isText: true}
	}
	return IntKey(t.numbers[v])
}

// sort stores the keys in g in node order, and returns each handle's place in it.
// Once ctx is done, the order is arbitrary.
func (t *keyTable) sort(ctx context.Context, g *Graph) (place []int32) {
	n := len(t.numbers)
	place = make([]int32, n)
	switch {
	case t.texts != nil:
		g.texts = sortKeys(ctx, place, func(v int) string { return t.key(v).String() })
	case len(t.sparse) > 0:
		g.numbers = sortKeys(ctx, place, func(v int) int64 { return t.numbers[v] })
	default:
		g.numbers = make([]int64, 0, n)
		for number, v := range t.dense {
			if v > 0 {
				place[v-1] = int32(len(g.numbers))
				g.numbers = append(g.numbers, int64(number))
			}
		}
	}
	return place
}

func sortKeys[K cmp.Ordered](ctx context.Context, place []int32, key func(v int) K) []K {
	type entry struct {
		key    K
		handle int
	}
	entries := make([]entry, len(place))
	for v := range entries {
		entries[v] = entry{key(v), v}
	}
	// Millions of names take seconds to sort. Calling them all equal ends that at once.
	const checkEvery = 1 << 12
	compared, stopped := 0, false
	slices.SortFunc(entries, func(a, b entry) int {
		if compared++; compared%checkEvery == 0 {
			stopped = ctx.Err() != nil
		}
		if stopped {
			return 0
		}
		return cmp.Compare(a.key, b.key)
	})
	keys := make([]K, len(entries))
	for i, e := range entries {
		keys[i], place[e.handle] = e.key, int32(i)
	}
	return keys
}
