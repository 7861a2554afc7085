package report

import (
	"bytes"
	"context"
	"encoding/base64"
	"html/template"
	"slices"
	"strconv"

	"github.com/klauspost/compress/gzip"
)

// An index lets the page look up nodes. The page unpacks it on first use.
//
// Data is gzip in base64. It holds one column of values on each line, separated
// by tabs, which names never hold as shown. The columns are the node's number,
// less the one before; "=" and its name, or "" for the name before plus one; its
// community; its degree; "b" and the communities it bridges to, for a bridge;
// its neighbours, if the nodes are drawn; and the part of its community that it
// is in, or "" for the first.
type index struct {
	Nodes int
	Data  template.HTML
}

const (
	indexNameLength = 200
	// maxIndexNodes bounds the time spent on a first attempt that cannot fit.
	maxIndexNodes = 1_500_000
)

// index lists all nodes, or else as many of the best connected as fit into
// room bytes of the page.
func (c *census) index(ctx context.Context, room int) (index, error) {
	nodes := c.bestConnected(maxIndexNodes, func(int) bool { return true })
	for {
		listed := slices.Sorted(slices.Values(nodes))
		packed, err := c.pack(ctx, listed)
		size := base64.StdEncoding.EncodedLen(len(packed))
		if err != nil || size <= room {
			return index{len(listed), template.HTML(base64.StdEncoding.EncodeToString(packed))}, err
		}
		// A sparser list packs less well, so aim a little lower.
		nodes = nodes[:int(0.85*float64(len(nodes))*float64(room)/float64(size))]
	}
}

func (c *census) pack(ctx context.Context, nodes []int32) ([]byte, error) {
	before := func(i int) int32 {
		if i == 0 {
			return -1
		}
		return nodes[i-1]
	}
	columns := []func(b []byte, i, v int) []byte{
		func(b []byte, i, v int) []byte { return appendInts(b, int32(v)-before(i)) },
		func(b []byte, i, v int) []byte {
			if c.follows(before(i), v) {
				return b
			}
			return append(append(b, '='), c.name(int32(v), indexNameLength)...)
		},
		func(b []byte, _, v int) []byte { return appendInts(b, c.Tags.Community[v]) },
		func(b []byte, _, v int) []byte { return appendInts(b, int64(c.Graph.Degree(v))) },
		func(b []byte, _, v int) []byte {
			if !c.Tags.Bridge[v] {
				return b
			}
			return appendInts(append(b, 'b'), c.Tags.BridgeTo[v]...)
		},
		func(b []byte, _, v int) []byte {
			if !c.drawsNodes() || c.Graph.Size() > maxDrawnEdges {
				return b
			}
			return appendInts(b, c.Graph.Neighbors(v)...)
		},
		func(b []byte, _, v int) []byte {
			if c.part[v] == 0 {
				return b
			}
			return appendInts(b, c.part[v])
		},
	}
	var packed bytes.Buffer
	var line []byte
	z := gzip.NewWriter(&packed)
	for _, column := range columns {
		line = line[:0]
		for i, v := range nodes {
			line = append(column(line, i, int(v)), '\t')
		}
		if _, err := z.Write(append(line, '\n')); err != nil {
			return nil, err
		}
		if err := ctx.Err(); err != nil {
			return nil, err
		}
	}
	err := z.Close()
	return packed.Bytes(), err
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
