package weight

import (
	"math"
	"math/big"
	"testing"
)

func TestOf(t *testing.T) {
	for _, c := range []struct {
		value       any
		want        float64
		present, ok bool
	}{
		{nil, 0, false, false},
		{" \t", 0, false, false},
		{int64(3), 3, true, true},
		{2.5, 2.5, true, true},
		{new(big.Int).Lsh(big.NewInt(1), 70), 1 << 70, true, true},
		{true, 1, true, true},
		{false, 0, true, true},
		{" 1e2 ", 100, true, true},
		{"0x1p2", 0, true, false},
		{"heavy", 0, true, false},
		{[]any{1.0}, 0, true, false},
	} {
		if w, present, ok := Of(c.value); w != c.want || present != c.present || ok != c.ok {
			t.Errorf("Of(%#v) = %v, %v, %v", c.value, w, present, ok)
		}
	}
}

func TestValid(t *testing.T) {
	for w, want := range map[float64]bool{0: true, math.MaxFloat64: true, -1: false, math.Inf(1): false, math.NaN(): false} {
		if Valid(w) != want {
			t.Errorf("Valid(%v) = %v", w, !want)
		}
	}
}
