// Package hugepage allocates the large arrays that are read or written at random.
//
// With pages of 4 KiB nearly every such access misses the processor's table of pages, and
// every first one costs a fault. Most Linux systems give larger pages only on request,
// and the Go runtime does not ask.
package hugepage

import "unsafe"

const size = 2 << 20

// Make is make([]T, n), with large pages where the system offers them. The whole array
// should be going to be used, since touching one byte takes a whole page.
func Make[T any](n int) []T {
	each := int(unsafe.Sizeof(*new(T)))
	if n*each < size {
		return make([]T, n)
	}
	// The slack lets the array begin and end on the bounds of pages. What lies outside them is never touched.
	s := make([]T, n+2*size/each+2)
	skipped := int(-uintptr(unsafe.Pointer(&s[0])) % size)
	all := unsafe.Slice((*byte)(unsafe.Pointer(&s[0])), len(s)*each)
	advise(all[skipped : skipped+(n*each+size/2)/size*size])
	first := (skipped + each - 1) / each
	return s[first : first+n : first+n]
}
