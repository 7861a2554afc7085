package measure

import "testing"

func TestBridges(t *testing.T) {
	const x, o = true, false
	for _, c := range []struct {
		name         string
		found, truth []bool
		want         BridgeScore
	}{
		{"none on either side", []bool{o}, []bool{o}, BridgeScore{1, 1, 1}},
		{"none found", []bool{o}, []bool{x}, BridgeScore{}},
		{"none true", []bool{x}, []bool{o}, BridgeScore{}},
		{"some", []bool{x, x, o, o, o, o}, []bool{x, o, x, x, x, o}, BridgeScore{0.5, 0.25, 1.0 / 3}},
	} {
		if got := Bridges(c.found, c.truth); got != c.want {
			t.Errorf("%s: got %+v, want %+v", c.name, got, c.want)
		}
	}
}
