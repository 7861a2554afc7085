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
	s := make([]T, n)
	if bytes := n * int(unsafe.Sizeof(s[0])); bytes >= 2*size {
		all := unsafe.Slice((*byte)(unsafe.Pointer(&s[0])), bytes)
		start := int(-uintptr(unsafe.Pointer(&s[0])) % size)
		advise(all[start : start+(bytes-start)/size*size])
	}
	return s
}
