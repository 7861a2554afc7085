package collect

import (
	"hash/maphash"
	"math"
)

// Keys hands out a handle for each distinct key: 0 for the first, 1 for the next.
type Keys struct {
	numbers []int64 // by handle; for a text key, its place in texts
	isText  []bool  // by handle; may be short, and is nil if no key is text
	texts   textTable

	// Most files number their nodes from 0 or 1 with few gaps. Those keys are
	// looked up in dense, which holds handle+1; other integers in sparse.
	dense  []int32
	sparse map[int64]int32

	place []int32 // from handle to node, set by Sort
}

// Len returns the number of keys.
func (t *Keys) Len() int { return len(t.numbers) }

// Key returns the key with handle v, which is text or else an integer.
func (t *Keys) Key(v int) (n int64, text string, isText bool) {
	if v < len(t.isText) && t.isText[v] {
		_, text = t.texts.at(uint32(t.numbers[v]))
		return 0, text, true
	}
	return t.numbers[v], "", false
}

// Name is Int or Text, whichever suits the name. It does not keep the bytes.
func (t *Keys) Name(name []byte) int {
	if n, ok := PlainInt(name); ok {
		return t.Int(n)
	}
	return addText(t, name, uint32(maphash.Bytes(seed, name)))
}

// Find is Name for a key that is not to be added. It returns -1 if the key is new.
func (t *Keys) Find(name []byte) int {
	if n, ok := PlainInt(name); ok {
		return int(t.findInt(n))
	}
	return int(find(&t.texts, name, uint32(maphash.Bytes(seed, name))))
}

// Text is Int for text that PlainInt refuses.
func (t *Keys) Text(text string) int { return addText(t, text, uint32(maphash.String(seed, text))) }

func addText[S string | []byte](t *Keys, text S, hash uint32) int {
	if v := find(&t.texts, text, hash); v >= 0 {
		return int(v)
	}
	v := len(t.numbers)
	t.numbers = append(t.numbers, int64(insert(&t.texts, text, hash, int32(v))))
	t.isText = append(append(t.isText, make([]bool, v-len(t.isText))...), true)
	return v
}

// findInt returns the handle of an integer key, or -1.
func (t *Keys) findInt(n int64) int32 {
	if uint64(n) < uint64(len(t.dense)) {
		return t.dense[n] - 1
	}
	if v, ok := t.sparse[n]; ok {
		return v
	}
	return -1
}

// dense may grow to denseFloor entries, or denseFactor for each node, so that
// one huge key cannot claim huge memory.
const (
	denseFloor  = 1 << 22
	denseFactor = 16
)

// Int returns the handle of an integer key, and adds the key if it is new.
func (t *Keys) Int(n int64) int {
	if uint64(n) < uint64(len(t.dense)) {
		if v := t.dense[n]; v > 0 {
			return int(v - 1)
		}
	}
	return t.rareNumber(n)
}

func (t *Keys) rareNumber(n int64) int {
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

func (t *Keys) growDense(size int) {
	t.dense = append(t.dense, make([]int32, size-len(t.dense))...)
	for n, v := range t.sparse {
		if uint64(n) < uint64(size) {
			t.dense[n] = v + 1
			delete(t.sparse, n)
		}
	}
}

// PlainInt accepts exactly the strings that strconv.FormatInt produces.
func PlainInt[S string | []byte](s S) (int64, bool) {
	negative := len(s) > 0 && s[0] == '-'
	if negative {
		s = s[1:]
	}
	const maxDigits = 19
	if len(s) == 0 || len(s) > maxDigits || s[0] == '0' && (negative || len(s) > 1) {
		return 0, false
	}
	var n uint64
	for i := range len(s) {
		digit := s[i] - '0'
		if digit > 9 {
			return 0, false
		}
		n = n*10 + uint64(digit)
	}
	if negative {
		return int64(-n), n <= 1<<63
	}
	return int64(n), n <= math.MaxInt64
}
