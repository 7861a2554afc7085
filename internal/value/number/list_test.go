package number

import (
	"fmt"
	"testing"
)

func TestList(t *testing.T) {
	for text, want := range map[string]string{
		"[1, -2.5,3e-1]":        "[1 -2.5 0.3]",
		"[ 1.  -2.5\n  3e-01 ]": "[1 -2.5 0.3]",
		"{1,2}":                 "[1 2]",
		"[7]":                   "[7]",
		"0.5;-1;2":              "[0.5 -1 2]",
		"0.5,0.25":              "[0.5 0.25]",
		"[1, null, nan]":        "[1 NaN NaN]",
		"[]":                    "", "1.5": "", "1,5": "", "1,234.5": "", "555 0100": "", "[1, a]": "", "It is 1.5": "",
	} {
		got := ""
		if list, ok := List(nil, []byte(text)); ok {
			got = fmt.Sprint(list)
		}
		if got != want {
			t.Errorf("%q: got %q, want %q", text, got, want)
		}
	}
}
