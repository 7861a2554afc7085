package number

import (
	"math/rand/v2"
	"strconv"
	"testing"
)

func TestFloatAgreesWithStrconv(t *testing.T) {
	r := rand.New(rand.NewPCG(1, 1))
	texts := []string{".5", "5.", "-1.5", "+2", "1e400", "-Inf", "6E-07", "12345678901234567890"}
	for range 20_000 {
		texts = append(texts, strconv.FormatFloat(r.ExpFloat64()*1000, 'f', r.IntN(15), 64))
	}
	for _, text := range texts {
		want, _ := strconv.ParseFloat(text, 64)
		if got, ok := Float([]byte(text)); !ok || got != want {
			t.Errorf("%s: got %v, %v", text, got, ok)
		}
	}
	for _, text := range []string{"", ".", "-", "1.2.3", "0x10", "1_000", "1,5", "e"} {
		if got, ok := Float([]byte(text)); ok {
			t.Errorf("%q passed for %v", text, got)
		}
	}
}

func TestWhole(t *testing.T) {
	for text, want := range map[string]bool{"3": true, "3.00": true, "3.0e+00": true, "3.5": false, "3e0": false, "": false, "x3": false} {
		if n, ok := Whole(text); ok != want || ok && n != 3 {
			t.Errorf("%q: got %d, %v", text, n, ok)
		}
	}
}
