package graph

import (
	"errors"
	"fmt"
	"math"
	"slices"
)

// NoCommunity stands for the community of a node that has none, such as a
// node that an earlier result does not know.
const NoCommunity int64 = math.MinInt64

// Tags are the result values of a Graph's nodes. Each slice, and each level, has
// one element for each node, in node order. All but Community may be nil instead.
type Tags struct { // internal/value/column makes these fields into columns
	// Community is the id of the node's community.
	Community []int64
	// Bridge says whether the node lies between communities.
	Bridge []bool
	// BridgeTo lists the other communities that the node belongs to, in
	// ascending order. It is nil where there are none.
	BridgeTo [][]int64

	// Levels holds nested partitions, finest first: Levels[i][v] is the community
	// of node v at level i. One of them is Community. All levels share one space
	// of ids, so a community that is the same at two levels has one id.
	Levels [][]int64

	// BridgeScore ranks the nodes as bridges, and InnerShare is the share of a node's weight
	// that stays in its community; see measure.ScoreNodes. NaN stands for no value.
	BridgeScore, InnerShare []float64
}

// Level returns the index of Community in Levels, or -1 if it is not among them.
func (t Tags) Level() int {
	return slices.IndexFunc(t.Levels, func(level []int64) bool { return slices.Equal(level, t.Community) })
}

// Check returns an error unless t fits a graph of n nodes, and Community is
// among the levels if there are any.
func (t Tags) Check(n int) error {
	misfit := func(field string, length int) error {
		return fmt.Errorf("the tags are not those of the graph's %d nodes: %s has %d elements", n, field, length)
	}
	switch {
	case len(t.Community) != n:
		return misfit("Community", len(t.Community))
	case t.Bridge != nil && len(t.Bridge) != n:
		return misfit("Bridge", len(t.Bridge))
	case t.BridgeTo != nil && len(t.BridgeTo) != n:
		return misfit("BridgeTo", len(t.BridgeTo))
	case t.BridgeScore != nil && len(t.BridgeScore) != n:
		return misfit("BridgeScore", len(t.BridgeScore))
	case t.InnerShare != nil && len(t.InnerShare) != n:
		return misfit("InnerShare", len(t.InnerShare))
	}
	for i, level := range t.Levels {
		if len(level) != n {
			return misfit(fmt.Sprintf("Levels[%d]", i), len(level))
		}
	}
	if len(t.Levels) > 0 && t.Level() < 0 {
		return errors.New("the tags' Community is not one of their Levels")
	}
	return nil
}
