package pyliteral

import (
	"bytes"
	"fmt"
	"math"
	"strconv"
	"unicode"
	"unicode/utf8"

	"github.com/commtag/commtag/graph"
)

// Append appends an attribute's value as a Python literal that survives
// NetworkX's reader, which cuts a line at # and collapses runs of spaces.
func Append(buf []byte, value any) []byte {
	switch x := value.(type) {
	case nil:
		return append(buf, "None"...)
	case bool:
		if x {
			return append(buf, "True"...)
		}
		return append(buf, "False"...)
	case int64:
		return strconv.AppendInt(buf, x, 10)
	case float64:
		if math.IsInf(x, 0) { // Python has no literal for it but a number too large
			return append(strconv.AppendFloat(buf, math.Copysign(1, x), 'f', 0, 64), "e999"...)
		}
		return AppendFloat(buf, x)
	case string:
		return appendString(buf, x)
	case []any:
		buf = append(buf, '[')
		for i, element := range x {
			buf = Append(appendComma(buf, i), element)
		}
		return append(buf, ']')
	case graph.Attrs:
		return AppendDict(buf, x)
	}
	return fmt.Append(buf, value)
}

// AppendDict is Append for attributes.
func AppendDict(buf []byte, attrs graph.Attrs) []byte {
	buf = append(buf, '{')
	for i, a := range attrs {
		buf = Append(append(appendString(appendComma(buf, i), a.Name), ": "...), a.Value)
	}
	return append(buf, '}')
}

// AppendFloat appends x as Python prints it: with the fewest digits that read
// back as x, and never looking like an integer.
func AppendFloat(buf []byte, x float64) []byte {
	switch size := math.Abs(x); {
	case math.IsNaN(x):
		return append(buf, "nan"...)
	case math.IsInf(x, 1):
		return append(buf, "inf"...)
	case math.IsInf(x, -1):
		return append(buf, "-inf"...)
	case size != 0 && (size < 1e-4 || size >= 1e16):
		return strconv.AppendFloat(buf, x, 'e', -1, 64)
	}
	start := len(buf)
	buf = strconv.AppendFloat(buf, x, 'f', -1, 64)
	if bytes.IndexByte(buf[start:], '.') < 0 {
		buf = append(buf, ".0"...)
	}
	return buf
}

func appendComma(buf []byte, i int) []byte {
	if i > 0 {
		return append(buf, ", "...)
	}
	return buf
}

func appendString(buf []byte, s string) []byte {
	buf = append(buf, '\'')
	for _, r := range s {
		switch {
		case r == '\'' || r == '\\':
			buf = append(buf, '\\', byte(r))
		case r != '#' && unicode.IsPrint(r) && (r != ' ' || buf[len(buf)-1] != ' '):
			buf = utf8.AppendRune(buf, r)
		case r <= 0xff:
			buf = fmt.Appendf(buf, `\x%02x`, r)
		default:
			buf = fmt.Appendf(buf, `\U%08x`, r)
		}
	}
	return append(buf, '\'')
}
