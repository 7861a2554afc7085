// Package number parses decimal numbers as data files spell them.
package number

import (
	"bytes"
	"math"
	"strconv"
	"strings"
)

// Int parses a decimal integer of up to 18 digits with an optional sign.
func Int(s []byte) (n int64, ok bool) {
	digits := s
	if len(s) > 0 && (s[0] == '-' || s[0] == '+') {
		digits = s[1:]
	}
	const maxDigits = 18
	if len(digits) == 0 || len(digits) > maxDigits {
		return 0, false
	}
	for _, c := range digits {
		if c-'0' > 9 {
			return 0, false
		}
		n = n*10 + int64(c-'0')
	}
	if s[0] == '-' {
		n = -n
	}
	return n, true
}

// Whole parses an integer, also as a column of reals spells it: "3.0" or "3e+00".
func Whole(s string) (n int64, ok bool) {
	if s == "" || s[len(s)-1]-'0' > 9 || strings.Trim(s, "0123456789+-.eE") != "" {
		return 0, false
	}
	if !strings.ContainsAny(s, ".+") || s[0] == '+' {
		n, err := strconv.ParseInt(s, 10, 64)
		return n, err == nil
	}
	x, ok := Float([]byte(s))
	return int64(x), ok && IsWhole(x)
}

// IsWhole reports whether x is an integer that a float holds exactly.
func IsWhole(x float64) bool { return x == math.Trunc(x) && math.Abs(x) <= 1<<53 }

// AsInteger spells a whole real such as 3.0 or 3.000e+00 as 3. It returns any other text as it is.
func AsInteger(s []byte) (_ []byte, changed bool) {
	if bytes.IndexByte(s, '.') >= 0 {
		if n, ok := Whole(string(s)); ok {
			return strconv.AppendInt(nil, n, 10), true
		}
	}
	return s, false
}

// Float parses a decimal number, or inf, infinity or nan in any case. Unlike
// strconv.ParseFloat it refuses hexadecimal and underscores, and does not
// allocate for ordinary text. A number too large for a float64 is infinite.
func Float(s []byte) (x float64, ok bool) {
	if n, ok := Int(s); ok {
		return float64(n), true
	}
	if x, ok := shortDecimal(s); ok {
		return x, true
	}
	for _, c := range s {
		if !inNumbers[c] {
			return 0, false
		}
	}
	x, err := strconv.ParseFloat(string(s), 64)
	return x, err == nil || x != 0
}

// shortDecimal parses up to 15 digits with a point among them. Both they and
// the power of ten are exact as float64, so the quotient is correctly rounded.
func shortDecimal(s []byte) (x float64, ok bool) {
	const maxDigits = 15
	if len(s) < 2 || len(s) > maxDigits+1 {
		return 0, false
	}
	var digits, scale int64
	for _, c := range s {
		switch {
		case c-'0' <= 9:
			digits, scale = digits*10+int64(c-'0'), scale*10
		case c == '.' && scale == 0:
			scale = 1
		default:
			return 0, false
		}
	}
	return float64(digits) / float64(scale), scale > 0
}

var inNumbers = func() (set [256]bool) {
	for _, c := range "0123456789+-.eEinfatyINFATY" {
		set[c] = true
	}
	return set
}()
