package graph

// A Flow counts the nodes that were in one community and are now in another, or in the same.
type Flow struct {
	// From is NoCommunity for new nodes, and To for those that have vanished.
	From, To int64
	Nodes    int
}
