package writeback

import (
	"cmp"
	"context"
	"slices"

	"github.com/commtag/commtag/connector"
	"github.com/commtag/commtag/internal/bolt"
)

// findNodes pulls the nodes that meet a condition of ours, whatever their keys.
func (j *job) findNodes(ctx context.Context, sel connector.Selection, properties ...string) (*connector.Snapshot, error) {
	return j.db.Pull(ctx, sel, connector.PullOptions{
		NodesOnly: true, InternalIDs: true, Properties: properties, MaxNodes: j.opt.Pull.MaxNodes, Connections: j.opt.Pull.Connections,
	})
}

// countNodes counts the nodes n that meet a condition. If one statement is too
// much for the server it pulls them, since a pull divides itself.
func (j *job) countNodes(ctx context.Context, condition string) (int, error) {
	rows, err := j.db.Read(bolt.WithFallback(ctx), "MATCH (n) WHERE "+condition+" AND NOT n:"+connector.CommunityLabel+" RETURN count(n)", nil)
	if err == nil {
		return int(rows[0][0].(int64)), nil
	}
	if !bolt.Overloaded(err) {
		return 0, err
	}
	found, err := j.findNodes(ctx, connector.Selection{Where: condition})
	if err != nil {
		return 0, err
	}
	return found.Graph.Order(), nil
}

// A nodeIndex finds the nodes of a snapshot by their internal ids. The zero value has none.
type nodeIndex struct {
	ids   []int64 // ascending
	nodes []int
}

func newNodeIndex(pulled *connector.Snapshot) nodeIndex {
	if pulled == nil {
		return nodeIndex{}
	}
	x := nodeIndex{ids: make([]int64, pulled.Graph.Order()), nodes: make([]int, pulled.Graph.Order())}
	for v := range x.nodes {
		x.nodes[v] = v
	}
	sortByID(pulled, x.nodes)
	for i, v := range x.nodes {
		x.ids[i] = pulled.ID(v)
	}
	return x
}

// sortByID puts nodes into the order of the server's store.
func sortByID(pulled *connector.Snapshot, nodes []int) {
	slices.SortFunc(nodes, func(v, w int) int { return cmp.Compare(pulled.ID(v), pulled.ID(w)) })
}

func (x nodeIndex) find(id int64) (v int, ok bool) {
	i, ok := slices.BinarySearch(x.ids, id)
	if !ok {
		return 0, false
	}
	return x.nodes[i], true
}

func (x nodeIndex) has(id int64) bool {
	_, ok := x.find(id)
	return ok
}
