package graph

import (
	"math"
	"strconv"
)

// A Key names a node. It is either an integer or text, and is comparable.
//
// Text that is a 64-bit integer in its plain spelling is that integer, so "7"
// and 7 name one node, while "007" and "+7" are text and name others.
// The zero Key is the integer 0.
type Key struct {
	text   string
	number int64
	isText bool
}

// IntKey returns the key for an integer.
func IntKey(n int64) Key { return Key{number: n} }

// ParseKey returns the key that s spells. Every string spells one.
func ParseKey(s string) Key {
	if n, ok := plainInt(s); ok {
		return Key{number: n}
	}
	return Key{text: s, isText: true}
}

// Int returns the key's value if it is an integer.
func (k Key) Int() (int64, bool) { return k.number, !k.isText }

// String returns the key's spelling.
func (k Key) String() string {
	if k.isText {
		return k.text
	}
	return strconv.FormatInt(k.number, 10)
}

// plainInt accepts exactly the strings that strconv.FormatInt produces.
func plainInt[S string | []byte](s S) (int64, bool) {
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
