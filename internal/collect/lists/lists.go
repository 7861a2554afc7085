// Package lists has the small operations on slices and maps that the standard library lacks.
package lists

import (
	"cmp"
	"maps"
	"slices"
)

// UpTo returns the numbers from 0 to n-1.
func UpTo[I int | int32](n I) []I {
	numbers := make([]I, n)
	for i := range numbers {
		numbers[i] = I(i)
	}
	return numbers
}

// Map returns a value for each item.
func Map[T, V any](items []T, value func(T) V) []V {
	values := make([]V, len(items))
	for i, item := range items {
		values[i] = value(item)
	}
	return values
}

// Pick returns the values of the given nodes.
func Pick[T any, I int | int32](values []T, nodes []I) []T {
	picked := make([]T, len(nodes))
	for i, v := range nodes {
		picked[i] = values[v]
	}
	return picked
}

// SortedSet returns the distinct items in ascending order.
func SortedSet[T cmp.Ordered](items []T) []T {
	return slices.Compact(slices.Sorted(slices.Values(items)))
}

// With returns a copy of m, which may be the caller's, with one more entry.
func With[V any](m map[string]V, key string, value V) map[string]V {
	extended := map[string]V{}
	maps.Copy(extended, m)
	extended[key] = value
	return extended
}
