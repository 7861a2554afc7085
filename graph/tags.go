package graph

import "math"

// NoCommunity stands for the community of a node that has none, such as a
// node that an earlier result does not know.
const NoCommunity int64 = math.MinInt64

// Tags are the result values of a Graph's nodes. Each slice has one element
// for each node, in node order.
type Tags struct {
	// Community is the id of the node's community.
	Community []int64
	// Bridge says whether the node lies between communities.
	Bridge []bool
	// BridgeTo lists the other communities that the node belongs to, in
	// ascending order. It is nil where there are none.
	BridgeTo [][]int64
}
