package measure

import (
	"math"
	"slices"
)

// expectedInformation returns the mean mutual information of random partitions
// of n nodes with the given community sizes.
//
// A pair of communities contributes by its two sizes alone, and n nodes allow
// fewer than sqrt(2n) distinct sizes. So there are at most 2n terms, however
// many communities there are.
func expectedInformation(rows, columns []int, n int) float64 {
	as, bs := tally(rows), tally(columns)
	logs := make([]float64, min(as[len(as)-1].size, bs[len(bs)-1].size)+1)
	for k := 1; k < len(logs); k++ {
		logs[k] = math.Log(float64(k))
	}
	sum := 0.0
	for _, a := range as {
		for _, b := range bs {
			sum += a.count * b.count * expectedCell(a.size, b.size, n, logs)
		}
	}
	return sum / float64(n)
}

type sizeCount struct {
	size  int
	count float64
}

// tally returns the distinct sizes in ascending order.
func tally(sizes []int) []sizeCount {
	var counts []sizeCount
	for _, size := range slices.Sorted(slices.Values(sizes)) {
		if len(counts) == 0 || counts[len(counts)-1].size != size {
			counts = append(counts, sizeCount{size: size})
		}
		counts[len(counts)-1].count++
	}
	return counts
}

// expectedCell returns the mean of k ln(kn/ab), where k is the overlap of two
// random sets of a and b nodes out of n, and logs[k] is ln k.
//
// The overlap is hypergeometric. Its probabilities are taken relative to that
// of the mode, each from the one before, until they are too small to change the
// sum. This needs no factorials, which would lose digits for large n.
func expectedCell(a, b, n int, logs []float64) float64 {
	const negligible = 1e-20
	fa, fb, rest := float64(a), float64(b), float64(n-a-b)
	shift := math.Log(float64(n) / (fa * fb))
	lo, hi := max(0, a+b-n), min(a, b)
	mode := min(max(int((fa+1)*(fb+1)/float64(n+2)), lo), hi)

	var sum, mass float64
	for k, p := mode, 1.0; k <= hi && p > negligible; k++ {
		fk := float64(k)
		sum += p * fk * (logs[k] + shift)
		mass += p
		p *= (fa - fk) * (fb - fk) / ((fk + 1) * (rest + fk + 1))
	}
	for k, p := mode-1, 1.0; k >= lo && p > negligible; k-- {
		fk := float64(k)
		p *= (fk + 1) * (rest + fk + 1) / ((fa - fk) * (fb - fk))
		sum += p * fk * (logs[k] + shift)
		mass += p
	}
	return sum / mass
}
