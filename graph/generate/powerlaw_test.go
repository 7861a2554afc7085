package generate

import (
	"math"
	"testing"
)

func TestPow(t *testing.T) {
	for _, x := range []float64{1, 2, 37, 1e8} {
		for _, e := range []float64{0, 0.1, 1, 2.5, 2.718, 10} {
			if got, want := pow(x, e), math.Pow(x, e); math.Abs(got/want-1) > 1e-8 {
				t.Errorf("pow(%v, %v) = %v, want %v", x, e, got, want)
			}
		}
	}
}

func TestPowerLawHasTheMean(t *testing.T) {
	const samples = 20_000
	for _, mean := range []float64{2.9, 10, 20.5, 49.9, 50} {
		law, reached := powerLawWithMean(mean, 50, 2)
		got := 0.0
		for i := range samples {
			got += float64(law.at((float64(i)+0.5)/samples)) / samples
		}
		if reached != mean || math.Abs(got-mean) > 0.01 {
			t.Errorf("asked for the mean %v: promised %v, drew %v", mean, reached, got)
		}
	}
}
