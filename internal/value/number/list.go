package number

import (
	"bytes"
	"math"
)

// List appends to dst the numbers of a list that is spelt in one cell: in brackets, as JSON, Python,
// NumPy and PostgreSQL write it, or bare with commas, semicolons, bars or blanks between the numbers.
// A bare list needs a decimal point and two items, lest it be a date, a code or a number with
// a decimal comma. A null item is NaN, and so is the "..." that NumPy puts in place of many.
func List(dst []float64, s []byte) (_ []float64, ok bool) {
	s = bytes.TrimSpace(s)
	least := 1
	switch {
	case len(s) < 3:
		return dst, false
	case s[0] == '[' && s[len(s)-1] == ']', s[0] == '{' && s[len(s)-1] == '}', s[0] == '(' && s[len(s)-1] == ')':
		s = s[1 : len(s)-1]
	case bytes.IndexByte(s, '.') < 0 || isGrouped(s):
		return dst, false
	default:
		least = 2
	}
	start := len(dst)
	for at := 0; at < len(s); at++ {
		begin := at
		for at < len(s) && !inGaps[s[at]] {
			at++
		}
		if at == begin {
			continue
		}
		x, ok := item(s[begin:at])
		if !ok {
			return dst[:start], false
		}
		dst = append(dst, x)
	}
	if len(dst)-start < least {
		return dst[:start], false
	}
	return dst, true
}

var inGaps = [256]bool{',': true, ';': true, '|': true, ' ': true, '\t': true, '\r': true, '\n': true}

func item(s []byte) (float64, bool) {
	if s[0] == '-' { // Float is quick only without a sign
		if x, ok := shortDecimal(s[1:]); ok {
			return -x, true
		}
	}
	if x, ok := Float(s); ok {
		return x, true
	}
	switch string(s) {
	case "null", "NULL", "None", "NA", "...":
		return math.NaN(), true
	}
	return 0, false
}

// isGrouped reports whether s may be one number with separators of thousands, as 1,234.5 and 1.234,5 are.
func isGrouped(s []byte) bool {
	return bytes.Count(s, []byte(".")) == 1 && bytes.IndexByte(s, ',') > 0 && len(bytes.Trim(s, "-0123456789,.")) == 0
}
