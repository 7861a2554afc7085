package graph

import "testing"

func TestOnlyPlainSpellingsAreIntegers(t *testing.T) {
	for text, want := range map[string]bool{
		"0": true, "7": true, "-7": true, "9223372036854775807": true, "-9223372036854775808": true,
		"": false, "-": false, "-0": false, "007": false, "+7": false, " 7": false, "7.0": false, "1e3": false, "٧": false,
		"9223372036854775808": false, "-9223372036854775809": false, "18446744073709551617": false,
	} {
		k := ParseKey(text)
		if _, got := k.Int(); got != want || k.String() != text {
			t.Errorf("%q: integer is %v, spelled %q", text, got, k)
		}
	}
}
