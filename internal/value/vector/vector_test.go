package vector

import (
	"fmt"
	"math"
	"math/rand/v2"
	"testing"
)

func cosine[T int8 | float64](x, y []T) float64 {
	var xy, xx, yy float64
	for i := range x {
		a, b := float64(x[i]), float64(y[i])
		xy, xx, yy = xy+a*b, xx+a*a, yy+b*b
	}
	return xy / math.Sqrt(xx*yy)
}

func TestPackingKeepsAngles(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 1))
	for length, tolerance := range map[int]float64{9: 0.01, 384: 0.002, 1536: 0.1, MaxLength: 0.1} {
		x, y := make([]float64, length), make([]float64, length)
		for i := range x {
			x[i] = 1 + random.NormFloat64()
			y[i] = 1e-9 * (x[i] + random.NormFloat64())
		}
		p, q := Pack(x), Pack(y)
		if got, want := cosine(p.Levels, q.Levels), cosine(x, y); !(math.Abs(got-want) < tolerance) || p.Numbers() != length || len(p.Levels) > maxLevels {
			t.Errorf("%d numbers in %d bytes: the cosine is %v, want %v", length, len(p.Levels), got, want)
		}
	}
}

func TestPackingMarksWhatHasNoDirection(t *testing.T) {
	for _, length := range []int{20, 2000} {
		for _, x := range []float64{0, math.NaN(), math.Inf(-1), 1e300} {
			list := make([]float64, length)
			if list[7] = x; Pack(list).Levels != nil {
				t.Errorf("zeros and %v have a direction", x)
			}
		}
	}
}

func TestListsOfAnyType(t *testing.T) {
	var r Reader
	for _, value := range []any{[]float64{1, 2}, []float32{1, 2}, []any{1.0, int64(2)}, []int{1, 2}, "[1, 2]"} {
		if got := fmt.Sprint(r.List(value)); got != "[1 2]" {
			t.Errorf("%#v gives %s", value, got)
		}
	}
	for _, value := range []any{nil, 1.5, "a b", []any{1.0, "b"}, []string{"a"}} {
		if got := r.List(value); len(got) > 0 {
			t.Errorf("%#v gives %v", value, got)
		}
	}
}
