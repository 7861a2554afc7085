package pull

import (
	"cmp"
	"slices"

	"github.com/commtag/commtag/internal/bolt"
	"github.com/commtag/commtag/internal/collect/lists"
)

// A nodeGroup is one record of nodes, all of one kind and one block. Its lists are parallel.
type nodeGroup struct {
	kind       *nodeKind
	ids        []int64
	keys       valueList
	properties []valueList
}

// A valueList is empty if the nodes lack the value. Integers are kept unboxed, since the garbage
// collector would follow each box in each of the many rounds that reading the relationships causes.
type valueList struct {
	ints  []int64
	boxed []any
}

func newValueList(list any) valueList {
	if ints, ok := bolt.ListOf[int64](list); ok {
		return valueList{ints: ints}
	}
	return valueList{boxed: list.([]any)}
}

func (l *valueList) isEmpty() bool { return len(l.ints)+len(l.boxed) == 0 }

func (l *valueList) at(i int32) any {
	if len(l.ints) > 0 {
		return l.ints[i]
	}
	return valueAt(l.boxed, int(i))
}

// A pulledNode is a place in a nodeGroup.
type pulledNode struct {
	id    int64
	group *nodeGroup
	at    int32
	gone  bool // found deleted or changed when read again
}

func (n pulledNode) key() any           { return n.group.keys.at(n.at) }
func (n pulledNode) property(i int) any { return n.group.properties[i].at(n.at) }

func (n pulledNode) sameAs(other pulledNode) bool {
	name, ok := n.name()
	otherName, otherOK := other.name()
	return n.group.kind == other.group.kind && name == otherName && ok == otherOK
}

// A nodeTable holds each pulled node once, in the order of their ids.
type nodeTable struct {
	rows []pulledNode
	// One of these leads from an id to its row + 1.
	dense  []int32
	sparse map[int64]int32
}

// newNodeTable merges the groups. A node with several of the labels is in
// several groups, and is taken from that of the first label whose key it has.
func newNodeTable(groups []*nodeGroup) nodeTable {
	block := func(g *nodeGroup) int64 { return g.ids[0] / blockSize }
	slices.SortStableFunc(groups, func(a, b *nodeGroup) int {
		return cmp.Or(cmp.Compare(block(a), block(b)), slices.Compare(a.kind.labels, b.kind.labels))
	})
	total := 0
	for _, g := range groups {
		total += len(g.ids)
	}
	t := nodeTable{rows: make([]pulledNode, 0, total)}
	slots := make([]pulledNode, blockSize)
	for i, g := range groups {
		for at, id := range g.ids {
			if slot := &slots[id%blockSize]; slot.group == nil || slot.group.keys.isEmpty() && !g.keys.isEmpty() {
				*slot = pulledNode{id: id, group: g, at: int32(at)}
			}
		}
		if i+1 < len(groups) && block(groups[i+1]) == block(g) {
			continue
		}
		for _, slot := range slots {
			if slot.group != nil {
				t.rows = append(t.rows, slot)
			}
		}
		clear(slots)
	}
	t.index()
	return t
}

func (t *nodeTable) index() {
	const denseFloor, denseFactor = 1 << 20, 16
	if n := len(t.rows); n > 0 && t.rows[n-1].id < int64(denseFloor+denseFactor*n) {
		t.dense = make([]int32, t.rows[n-1].id+1)
		for row, node := range t.rows {
			t.dense[node.id] = int32(row + 1)
		}
		return
	}
	t.sparse = make(map[int64]int32, len(t.rows))
	for row, node := range t.rows {
		t.sparse[node.id] = int32(row + 1)
	}
}

// find returns the row of the node with the given id, or -1.
func (t *nodeTable) find(id int64) int32 {
	if uint64(id) < uint64(len(t.dense)) {
		return t.dense[id] - 1
	}
	return t.sparse[id] - 1
}

func (t *nodeTable) has(id int64) bool { return t.find(id) >= 0 }

func idsOf(nodes []pulledNode) []int64 {
	return lists.Map(nodes, func(n pulledNode) int64 { return n.id })
}

// present lists the rows of the nodes that are not gone.
func (t *nodeTable) present() []int32 {
	rows := make([]int32, 0, len(t.rows))
	for row, node := range t.rows {
		if !node.gone {
			rows = append(rows, int32(row))
		}
	}
	return rows
}
