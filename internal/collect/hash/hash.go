// Package hash scrambles names and numbers, alike on every machine and in every release.
package hash

// Mix is the finaliser of SplitMix64: every bit of x affects every bit of the result.
func Mix(x uint64) uint64 {
	x = (x ^ x>>30) * 0xbf58476d1ce4e5b9
	x = (x ^ x>>27) * 0x94d049bb133111eb
	return x ^ x>>31
}

// SplitMix is the first number of SplitMix64 from the seed x. Unlike [Mix], it does not leave 0 as it is.
func SplitMix(x uint64) uint64 { return Mix(x + 0x9e3779b97f4a7c15) }

// Text is FNV-1a, mixed.
func Text(s string) uint64 { return Mix(FNV(s)) }

// FNV is FNV-1a.
func FNV[T string | []byte](s T) uint64 {
	x := uint64(14695981039346656037)
	for i := range len(s) {
		x = (x ^ uint64(s[i])) * 1099511628211
	}
	return x
}
