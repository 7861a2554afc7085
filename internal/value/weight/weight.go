// Package weight says what counts as the weight of an edge, so that a file, a
// database and a document with the same values give the same graph.
package weight

import (
	"bytes"
	"math"
	"math/big"

	"github.com/commtag/commtag/internal/value/number"
)

// Name is the attribute or property that holds the weights unless another is named.
const Name = "weight"

// Of reads an attribute's value as a weight: a number, a boolean (1 or 0), or
// text as [OfText] reads it. Nil is not present. Any other value is present but not ok.
func Of(value any) (w float64, present, ok bool) {
	switch x := value.(type) {
	case int64:
		return float64(x), true, true
	case float64:
		return x, true, true
	case *big.Int:
		w, _ = x.Float64()
		return w, true, true
	case bool:
		if x {
			w = 1
		}
		return w, true, true
	case string:
		return OfText([]byte(x))
	}
	return 0, value != nil, false
}

// OfText reads a decimal number, with any space round it. Blank text is not present.
func OfText(text []byte) (w float64, present, ok bool) {
	text = bytes.TrimSpace(text)
	w, ok = number.Float(text)
	return w, len(text) > 0, ok
}

// Valid reports whether a graph can take w: it is finite and not negative.
func Valid(w float64) bool { return w >= 0 && w <= math.MaxFloat64 }
