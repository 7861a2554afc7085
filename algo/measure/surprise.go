package measure

import "math"

// surprise is, for each of a node's edges, minus the log of the chance that at least the given share of them
// lead to a place where each leads with the usual chance. This is Chernoff's bound on that
// binomial tail, which needs no sum and holds for shares of weight too.
func surprise(share, usual float64) float64 {
	usual = max(usual, 1e-300)
	switch {
	case share <= usual || usual >= 1:
		return 0
	case share >= 1:
		return -quickLog(usual)
	}
	return max(0, float64(share*quickLog(share/usual))+float64((1-share)*quickLog((1-share)/(1-usual))))
}

// logSteps holds the logarithm and the reciprocal of the middle of each 128th of the numbers from 1 to 2.
var logSteps = func() (steps [128]struct{ log, reciprocal float64 }) {
	for i := range steps {
		middle := 1 + (float64(i)+0.5)/128
		steps[i].log, steps[i].reciprocal = math.Log(middle), 1/middle
	}
	return steps
}()

// quickLog is the logarithm of a positive, normal number to within 1e-10. With math.Log, scoring takes a quarter longer.
func quickLog(x float64) float64 {
	const fraction, one = 1<<52 - 1, 1023 << 52
	bits := math.Float64bits(x)
	step := &logSteps[bits>>45&127]
	rest := float64(math.Float64frombits(bits&fraction|one)*step.reciprocal) - 1
	return float64(int(bits>>52)-1023)*math.Ln2 + step.log + rest*(1-rest*(0.5-rest*(1.0/3)))
}
