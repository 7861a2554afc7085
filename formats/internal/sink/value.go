package sink

import (
	"bytes"
	"math/big"

	"github.com/commtag/commtag/internal/value/number"
)

// A Value is an attribute's value on its way into a Sink. Unlike an interface
// it costs no allocation if the Sink does not keep it. The zero Value is nil.
type Value struct {
	kind  kind
	int   int64
	float float64
	text  []byte
	other any
}

type kind uint8

const (
	otherKind kind = iota
	intKind
	floatKind
	textKind
)

// Int returns an integer value.
func Int(n int64) Value { return Value{kind: intKind, int: n} }

// Float returns a real value.
func Float(x float64) Value { return Value{kind: floatKind, float: x} }

// Text returns a string value. The Sink copies the bytes if it keeps them.
func Text(s []byte) Value { return Value{kind: textKind, text: s} }

// Any returns any value that a graph.Attr may hold.
func Any(x any) Value { return Value{other: x} }

// Number returns the integer or real that s spells, if it spells one.
func Number(s []byte) (Value, bool) {
	if n, ok := number.Int(s); ok {
		return Int(n), true
	}
	x, ok := number.Float(s)
	// Parsing a big integer takes quadratic time.
	const maxBigDigits = 4300
	if ok && len(s) <= maxBigDigits && len(bytes.TrimLeft(s, "+-0123456789")) == 0 {
		n, _ := new(big.Int).SetString(string(s), 10)
		if n.IsInt64() {
			return Int(n.Int64()), true
		}
		return Any(n), true
	}
	return Float(x), ok
}

// Amount returns the value if it is an integer or a real, and else 0.
func (x Value) Amount() float64 { return float64(x.int) + x.float }

// Interface returns the value as a graph.Attr holds it.
func (x Value) Interface() any {
	switch x.kind {
	case intKind:
		return x.int
	case floatKind:
		return x.float
	case textKind:
		return string(x.text)
	}
	return x.other
}
