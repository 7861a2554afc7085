package points

import (
	"math/rand/v2"
	"slices"
	"testing"
)

// This is what makes the result the same on processors with and without the vector instructions.
func TestEveryMultiplicationGivesTheScalarProducts(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 1))
	var panel Panel
	for _, size := range [][2]int{{1, 2}, {32, 16}, {33, 6}, {200, 64}, {64, 512}, {5, 2}} {
		count, width := size[0], size[1]
		set := New(count+1, width)
		for i := range set.values {
			set.values[i] = int16(random.IntN(4001) - 2000)
		}
		x, want := set.Row(count), make([]int32, count)
		panel.Reset(count, width)
		for i := range count {
			panel.Set(i, set.Row(i))
			want[i] = int32(Dot(x, set.Row(i)))
		}
		plain := make([]int32, len(panel.values)/width)
		multiplyPlainly(plain, x, panel.values)
		if got := panel.Multiply(nil, x); !slices.Equal(got, want) || !slices.Equal(plain[:count], want) {
			t.Errorf("%d vectors of %d: got %v, and plainly %v; want %v", count, width, got, plain[:count], want)
		}
	}
}
