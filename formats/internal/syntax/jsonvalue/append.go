package jsonvalue

import (
	"fmt"
	"math"
	"math/big"
	"strconv"
	"unicode/utf8"

	"github.com/commtag/commtag/formats/internal/syntax/pyliteral"
	"github.com/commtag/commtag/graph"
)

// Append appends an attribute's value as JSON without white space. A real
// always has a point or an exponent, so that it reads back as one.
func Append(dst []byte, value any) []byte {
	switch x := value.(type) {
	case nil:
		return append(dst, "null"...)
	case bool:
		return strconv.AppendBool(dst, x)
	case int64:
		return strconv.AppendInt(dst, x, 10)
	case *big.Int:
		return x.Append(dst, 10)
	case float64:
		return AppendFloat(dst, x)
	case string:
		return AppendString(dst, x)
	case []any:
		dst = append(dst, '[')
		for i, item := range x {
			if i > 0 {
				dst = append(dst, ',')
			}
			dst = Append(dst, item)
		}
		return append(dst, ']')
	case graph.Attrs:
		dst = append(dst, '{')
		for i, a := range x {
			if i > 0 {
				dst = append(dst, ',')
			}
			dst = Append(append(AppendString(dst, a.Name), ':'), a.Value)
		}
		return append(dst, '}')
	}
	return AppendString(dst, fmt.Sprint(value))
}

// AppendFloat appends x as Python's json module writes it.
func AppendFloat(dst []byte, x float64) []byte {
	switch {
	case math.IsNaN(x):
		return append(dst, "NaN"...)
	case math.IsInf(x, 1):
		return append(dst, "Infinity"...)
	case math.IsInf(x, -1):
		return append(dst, "-Infinity"...)
	}
	return pyliteral.AppendFloat(dst, x)
}

// AppendString appends s in quotes. The result is also fit for XML.
func AppendString(dst []byte, s string) []byte {
	dst = append(dst, '"')
	for _, r := range s {
		switch {
		case r == '"' || r == '\\':
			dst = append(dst, '\\', byte(r))
		case r == '\n':
			dst = append(dst, `\n`...)
		case r == '\t':
			dst = append(dst, `\t`...)
		case r < ' ' || r == 0xFFFE || r == 0xFFFF:
			dst = fmt.Appendf(dst, `\u%04x`, r)
		default:
			dst = utf8.AppendRune(dst, r)
		}
	}
	return append(dst, '"')
}

// Spell returns a string as it is, and any other value as JSON.
func Spell(value any) string {
	if s, ok := value.(string); ok {
		return s
	}
	return string(Append(nil, value))
}
