// Package display prepares text for people: safe strings, figures, aligned
// tables and progress bars.
package display

import (
	"fmt"
	"strconv"
	"strings"
	"time"
	"unicode"
	"unicode/utf8"

	"github.com/commtag/commtag/internal/collect/lists"
	"github.com/commtag/commtag/internal/value/lazy"
)

// uriPassword reaches to the last @, because a pasted password is seldom escaped.
var uriPassword = lazy.Regexp(`(://[^\s:/]*):\S*@`)

// uriToken is that of a Spark Connect URI.
var uriToken = lazy.Regexp(`(?i)(;token=)[^;\s"]+`)

// Line makes s safe to show on one line of a terminal or a log. It spells out
// control characters and invalid UTF-8, and hides the password or token of any URI.
func Line(s string) string {
	s = uriPassword().ReplaceAllString(s, "$1:***@")
	s = uriToken().ReplaceAllString(s, "$1***")
	var b strings.Builder
	for len(s) > 0 {
		r, size := utf8.DecodeRuneInString(s)
		if isControl(r) || r == utf8.RuneError && size == 1 {
			quoted := strconv.QuoteToASCII(s[:size])
			b.WriteString(quoted[1 : len(quoted)-1])
		} else {
			b.WriteString(s[:size])
		}
		s = s[size:]
	}
	return b.String()
}

// Message is Line for text of several lines. It indents the later lines, so
// that a line break in a name cannot pass for a message of its own.
func Message(s string) string {
	lines := strings.Split(strings.TrimRight(s, "\n"), "\n")
	return strings.Join(lists.Map(lines, Line), "\n  ")
}

// Number spells n with a comma between thousands.
func Number[T int | int64](n T) string {
	s := strconv.FormatInt(int64(n), 10)
	for i := len(s) - 3; i > 0 && s[i-1] != '-'; i -= 3 {
		s = s[:i] + "," + s[i:]
	}
	return s
}

// Count spells n with its noun, such as "1 node" or "1,200 communities".
func Count[T int | int64](n T, noun string) string {
	if n != 1 {
		if stem, ok := strings.CutSuffix(noun, "y"); ok {
			noun = stem + "ie"
		}
		noun += "s"
	}
	return Number(n) + " " + noun
}

// Percent spells part as a share of whole. It never rounds to none or to all.
func Percent(part, whole int) string {
	if part == 0 || whole == 0 {
		return "0%"
	}
	switch p := 100 * float64(part) / float64(whole); {
	case p < 0.1:
		return "under 0.1%"
	case p > 99.9 && part < whole:
		return "over 99.9%"
	default:
		return strings.TrimSuffix(fmt.Sprintf("%.1f", p), ".0") + "%"
	}
}

// Share is Percent for a fraction from 0 to 1.
func Share(fraction float64) string {
	const whole = 1e6
	return Percent(int(fraction*whole), whole)
}

// Amount spells a sum to four digits, and a large one whole.
func Amount(x float64) string {
	if 1e3 <= x && x < 1e15 {
		return Number(int64(x + 0.5))
	}
	return strconv.FormatFloat(x, 'g', 4, 64)
}

// Seconds spells a length of time as precisely as a person cares for.
func Seconds(s float64) string {
	switch {
	case s < 0.001:
		return "<1 ms"
	case s < 1:
		return fmt.Sprintf("%.0f ms", 1000*s)
	case s < 60:
		return fmt.Sprintf("%.1f s", s)
	default:
		return time.Duration(s * float64(time.Second)).Round(time.Second).String()
	}
}

// List joins the first few of names, and counts the rest.
func List(names []string, few int) string {
	if len(names) <= few {
		return strings.Join(names, ", ")
	}
	return fmt.Sprintf("%s and %s more", strings.Join(names[:few], ", "), Number(len(names)-few))
}

// Shorten cuts s to at most limit characters, and marks the cut.
func Shorten(s string, limit int) string {
	if utf8.RuneCountInString(s) > limit {
		return string([]rune(s)[:limit-1]) + "…"
	}
	return s
}

// JSON escapes the control characters that JSON allows inside strings.
func JSON(text string) string {
	var b strings.Builder
	for _, r := range text {
		if r > '~' && isControl(r) {
			fmt.Fprintf(&b, `\u%04x`, r)
		} else {
			b.WriteRune(r)
		}
	}
	return b.String()
}

// isControl reports whether r could move the cursor or reorder the text around it.
func isControl(r rune) bool {
	return unicode.In(r, unicode.Cc, unicode.Bidi_Control, unicode.Zl, unicode.Zp)
}

// Score spells a measure to some decimals, with no sign on a zero.
func Score(x float64, decimals int) string {
	s := strconv.FormatFloat(x, 'f', decimals, 64)
	if strings.Trim(s, "-0.") == "" {
		return strings.TrimPrefix(s, "-")
	}
	return s
}
