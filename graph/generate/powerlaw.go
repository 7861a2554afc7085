package generate

import (
	"math"
	"slices"
)

// Floating point must give the same bits everywhere. So this package uses only
// operations that IEEE 754 defines exactly, and converts a product to float64
// before adding it, which forbids the compiler to fuse the two.

// A powerLaw is a distribution of the integers up to hi.
type powerLaw struct {
	hi    int
	tails []float64 // tails[i] is the weight of hi-i and all above it
}

// newPowerLaw gives each k from lo to hi the weight k^-exponent.
func newPowerLaw(lo, hi int, exponent float64) powerLaw {
	law, sum := powerLaw{hi: hi}, 0.0
	for k := hi; k >= lo; k-- {
		sum += 1 / pow(float64(k), exponent)
		law.tails = append(law.tails, sum)
	}
	return law
}

// powerLawWithMean finds the lower end that gives the mean, which must not be
// above hi. The lowest value gets only as much of its weight as makes the mean
// exact. If even a lower end of 1 gives too high a mean, that is returned.
func powerLawWithMean(mean float64, hi int, exponent float64) (law powerLaw, reached float64) {
	law = powerLaw{hi: hi}
	var sum, moment float64
	for k := hi; k >= 1; k-- {
		x := float64(k)
		weight := 1 / pow(x, exponent)
		if x < mean {
			if enough := (moment - float64(mean*sum)) / (mean - x); enough <= weight {
				law.tails = append(law.tails, sum+max(enough, 0))
				return law, mean
			}
		}
		sum += weight
		moment += float64(weight * x)
		law.tails = append(law.tails, sum)
	}
	return law, moment / sum
}

// from returns the part of the law from lo upwards.
func (law powerLaw) from(lo int) powerLaw {
	return powerLaw{hi: law.hi, tails: law.tails[:law.hi-lo+1]}
}

// at turns a uniform u in [0, 1] into a value of the law.
func (law powerLaw) at(u float64) int {
	i, _ := slices.BinarySearch(law.tails, u*law.tails[len(law.tails)-1])
	return law.hi - i
}

// pow returns x^e for e >= 0, to about nine digits, by square roots. The last
// bit of math.Pow depends on the processor.
func pow(x, e float64) float64 {
	result := 1.0
	for ; e >= 1; e-- {
		result *= x
	}
	for bit := 0.5; e > 0 && bit > 0x1p-36; bit /= 2 {
		x = math.Sqrt(x)
		if e >= bit {
			result *= x
			e -= bit
		}
	}
	return result
}
