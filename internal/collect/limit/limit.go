// Package limit holds the size of the largest graph that is read, pulled or generated.
package limit

// The limits that apply unless the user sets others.
const (
	DefaultNodes = 100_000_000
	DefaultEdges = 2_000_000_000
)

// MostNodes keeps node numbers within 31 bits, with room for the ends of an edge
// that are added before the limit is checked.
const MostNodes = 1<<31 - 4

// Nodes returns the limit that a MaxNodes option sets. Zero means the default.
func Nodes(option int64) int64 {
	if option <= 0 {
		return DefaultNodes
	}
	return min(option, MostNodes)
}

// Edges returns the limit that a MaxEdges option sets. Zero means the default.
func Edges(option int64) int64 {
	if option <= 0 {
		return DefaultEdges
	}
	return option
}
