package report

import (
	"cmp"
	"slices"

	"github.com/commtag/commtag/graph"
	"github.com/commtag/commtag/internal/display"
)

const (
	cellLength = 48 // of a name in a table
	fewMembers = 4
	fewLinks   = 3
	fewChips   = 8 // in a bridge node's row
)

// A chip names a community, in its colour.
type chip struct {
	ID    int64
	Color string
}

func (m *community) chip() chip { return chip{m.id, cmp.Or(m.color, neutral)} }

// chips returns the chip of any id, even one that is no longer in use.
func (c *census) chips() func(id int64) chip {
	colors := map[int64]string{}
	for _, m := range c.communities[:min(len(c.communities), maxDrawnNodes)] {
		colors[m.id] = m.color
	}
	return func(id int64) chip { return chip{id, cmp.Or(colors[id], neutral)} }
}

// A member is a node that the page can select.
type member struct {
	Node int32
	Name string
}

func (c *census) member(v int32) member { return member{v, c.name(v, cellLength)} }

type communityRow struct {
	Chip          chip
	Size, Bridges int
	Inside        string
	Members       []member
	Links         []chip
}

func (c *census) communityRows() (rows []communityRow) {
	for _, m := range c.communities[:min(len(c.communities), maxRows)] {
		row := communityRow{Chip: m.chip(), Size: len(m.nodes), Bridges: m.bridges, Inside: "–"}
		if m.inner+m.outer > 0 {
			row.Inside = display.Percent(m.inner, m.inner+m.outer)
		}
		for _, v := range m.nodes[:min(len(m.nodes), fewMembers)] {
			row.Members = append(row.Members, c.member(v))
		}
		for _, l := range m.links[:min(len(m.links), fewLinks)] {
			row.Links = append(row.Links, c.communities[l.to].chip())
		}
		rows = append(rows, row)
	}
	return rows
}

// A nodeRow is a bridge node with the communities it leads to, or a moved node with the one it left.
type nodeRow struct {
	Member member
	Degree int
	Own    chip
	Others []chip
	More   int
}

func (c *census) nodeRows(keep func(v int) bool, others func(v int32) []int64) (rows []nodeRow) {
	chipOf := c.chips()
	for _, v := range c.bestConnected(maxRows, keep) {
		ids := others(v)
		row := nodeRow{Member: c.member(v), Degree: c.Graph.Degree(int(v)), Own: chipOf(c.Tags.Community[v]), More: max(0, len(ids)-fewChips)}
		for _, id := range ids[:len(ids)-row.More] {
			row.Others = append(row.Others, chipOf(id))
		}
		rows = append(rows, row)
	}
	return rows
}

func (c *census) bridgeRows() []nodeRow {
	return c.nodeRows(func(v int) bool { return c.Tags.Bridge[v] }, func(v int32) []int64 { return c.Tags.BridgeTo[v] })
}

// movements are the nodes that changed community, one by one and in groups.
type movements struct {
	Nodes    []nodeRow
	Flows    []flow
	AllFlows int
}

type flow struct {
	From, To chip
	Nodes    int
}

func (c *census) movements() (m movements) {
	if c.Previous == nil {
		return m
	}
	moved := func(v int) bool { return c.Previous[v] != graph.NoCommunity && c.Previous[v] != c.Tags.Community[v] }
	m.Nodes = c.nodeRows(moved, func(v int32) []int64 { return c.Previous[v : v+1] })
	counts, chipOf := map[[2]int64]int{}, c.chips()
	for v, id := range c.Tags.Community {
		if moved(v) {
			counts[[2]int64{c.Previous[v], id}]++
		}
	}
	for pair, nodes := range counts {
		m.Flows = append(m.Flows, flow{chipOf(pair[0]), chipOf(pair[1]), nodes})
	}
	slices.SortFunc(m.Flows, func(a, b flow) int {
		return cmp.Or(b.Nodes-a.Nodes, cmp.Compare(a.From.ID, b.From.ID), cmp.Compare(a.To.ID, b.To.ID))
	})
	m.Flows, m.AllFlows = m.Flows[:min(len(m.Flows), maxRows)], len(m.Flows)
	return m
}
