package community

import "github.com/commtag/commtag/internal/collect/lists"

// A Forest is a union-find structure. It holds each node's parent, and a root is its own.
type Forest []int32

// NewForest returns n nodes, each in a set of its own.
func NewForest(n int) Forest { return lists.UpTo(int32(n)) }

// Root returns the node that stands for the set of v.
func (f Forest) Root(v int32) int32 {
	for f[v] != v {
		f[v] = f[f[v]]
		v = f[v]
	}
	return v
}

// Join unites two nodes' sets under the lower root, and reports whether they were apart.
func (f Forest) Join(v, w int32) bool {
	v, w = f.Root(v), f.Root(w)
	f[max(v, w)] = min(v, w)
	return v != w
}
