package report

import (
	"context"
	"slices"
	"strconv"

	"github.com/commtag/commtag/graph"
)

const (
	indexNameLength = 200
	// maxIndexNodes bounds the time spent on a first attempt that cannot fit.
	maxIndexNodes = 1_500_000
)

// index lets the page look up nodes: all that are given, or as many of the first as fit into room bytes.
// It holds one column of values on each line, separated by tabs, which names never hold as shown.
func (c *census) index(ctx context.Context, nodes []int32, room int) (packed, error) {
	for {
		listed, out := slices.Sorted(slices.Values(nodes)), newPacker()
		if err := out.addColumns(ctx, len(listed), c.nodeColumns(listed)); err != nil {
			return packed{}, err
		}
		communities := c.communitiesOf(listed)
		if err := out.addColumns(ctx, len(communities), communityColumns(communities)); err != nil {
			return packed{}, err
		}
		data, err := out.close()
		if err != nil || len(data) <= room {
			return packed{len(listed), data}, err
		}
		// A sparser list packs less well, so aim a little lower.
		nodes = nodes[:int(0.85*float64(len(nodes))*float64(room)/float64(len(data)))]
	}
}

func (c *census) nodeColumns(nodes []int32) []column {
	before := func(i int) int32 {
		if i == 0 {
			return -1
		}
		return nodes[i-1]
	}
	key := func(i int) string { return shown(c.Graph.Key(int(nodes[i])).String(), indexNameLength) }
	return []column{
		// The node's number, less the one before.
		func(b []byte, i int) []byte { return appendInts(b, nodes[i]-before(i)) },
		// "=" and its key, or "" for the key before plus one.
		func(b []byte, i int) []byte {
			if c.follows(before(i), int(nodes[i])) {
				return b
			}
			return append(append(b, '='), key(i)...)
		},
		// Its caption, unless that is its key.
		func(b []byte, i int) []byte {
			if c.Caption == nil {
				return b
			}
			if name := c.name(nodes[i], indexNameLength); name != key(i) {
				return append(b, name...)
			}
			return b
		},
		// Its part, which also gives its community, and its degree.
		func(b []byte, i int) []byte { return appendInts(b, c.part[nodes[i]]) },
		func(b []byte, i int) []byte { return appendInts(b, int64(c.Graph.Degree(int(nodes[i])))) },
		// For a bridge, its score and the communities that it leads to.
		func(b []byte, i int) []byte {
			v := nodes[i]
			if !c.Tags.Bridge[v] {
				return b
			}
			b = strconv.AppendFloat(b, c.Tags.BridgeScore[v], 'g', -1, 64)
			return appendInts(append(b, ' '), c.Tags.BridgeTo[v]...)
		},
		// "new", or the community that it has left.
		func(b []byte, i int) []byte {
			switch v := nodes[i]; {
			case c.Previous == nil || c.Previous[v] == c.Tags.Community[v]:
				return b
			case c.Previous[v] == graph.NoCommunity:
				return append(b, "new"...)
			default:
				return appendInts(b, c.Previous[v])
			}
		},
	}
}

// communitiesOf returns the communities of some nodes, in the order of their parts.
func (c *census) communitiesOf(nodes []int32) []*community {
	byPart := make([]*community, c.root.endPart)
	for _, v := range nodes {
		m := c.byID[c.Tags.Community[v]]
		byPart[m.firstPart] = m
	}
	return slices.DeleteFunc(byPart, func(m *community) bool { return m == nil })
}

func communityColumns(list []*community) []column {
	return []column{
		// The community's first part, less that of the one before; its id; and its size.
		func(b []byte, i int) []byte {
			if i == 0 {
				return appendInts(b, list[i].firstPart)
			}
			return appendInts(b, list[i].firstPart-list[i-1].firstPart)
		},
		func(b []byte, i int) []byte { return appendInts(b, list[i].ID) },
		func(b []byte, i int) []byte { return appendInts(b, int64(list[i].Size)) },
	}
}

// follows reports whether v's name is that of the node before plus one, in a
// range where JavaScript counts exactly.
func (c *census) follows(before int32, v int) bool {
	if before < 0 {
		return false
	}
	a, aIsInt := c.Graph.Key(int(before)).Int()
	b, bIsInt := c.Graph.Key(v).Int()
	return aIsInt && bIsInt && a >= 0 && a < 1<<52 && b == a+1
}

func appendInts[T int32 | int64](b []byte, values ...T) []byte {
	for i, x := range values {
		if i > 0 {
			b = append(b, ' ')
		}
		b = strconv.AppendInt(b, int64(x), 10)
	}
	return b
}
