// Package hash scrambles names and numbers, alike on every machine and in every release.
package hash

// Mix is the finaliser of SplitMix64: every bit of x affects every bit of the result.
func Mix(x uint64) uint64 {
	x = (x ^ x>>30) * 0xbf58476d1ce4e5b9
	x = (x ^ x>>27) * 0x94d049bb133111eb
	return x ^ x>>31
}

// Text is FNV-1a, mixed.
func Text(s string) uint64 {
	x := uint64(14695981039346656037)
	for i := range len(s) {
		x = (x ^ uint64(s[i])) * 1099511628211
	}
	return Mix(x)
}
