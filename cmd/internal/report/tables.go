package report

import (
	"cmp"
	"slices"

	"github.com/commtag/commtag/cmd/internal/display"
	"github.com/commtag/commtag/graph"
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

func (m *community) chip() chip { return chip{m.ID, m.fill()} }

// chipOf returns the chip of any id, even one that is no longer in use.
func (c *census) chipOf(id int64) chip {
	if m := c.byID[id]; m != nil && m.main == m {
		return m.chip()
	}
	return chip{id, neutral}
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
	listed := c.communities[:min(len(c.communities), maxRows)]
	links := c.linksAmong(c.communities, len(listed), fewLinks)
	for i, m := range listed {
		row := communityRow{Chip: m.chip(), Size: m.Size, Bridges: m.bridges, Inside: "–"}
		if !m.isolated() {
			row.Inside = display.Percent(int(1e6*m.InnerShare), 1e6)
		}
		for _, v := range m.Top {
			row.Members = append(row.Members, c.member(int32(v)))
		}
		for _, l := range links[i] {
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
	for _, v := range c.bestConnected(maxRows, keep) {
		ids := others(v)
		row := nodeRow{Member: c.member(v), Degree: c.Graph.Degree(int(v)), Own: c.chipOf(c.Tags.Community[v]), More: max(0, len(ids)-fewChips)}
		for _, id := range ids[:len(ids)-row.More] {
			row.Others = append(row.Others, c.chipOf(id))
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
	counts := map[[2]int64]int{}
	for v, id := range c.Tags.Community {
		if moved(v) {
			counts[[2]int64{c.Previous[v], id}]++
		}
	}
	for pair, nodes := range counts {
		m.Flows = append(m.Flows, flow{c.chipOf(pair[0]), c.chipOf(pair[1]), nodes})
	}
	slices.SortFunc(m.Flows, func(a, b flow) int {
		return cmp.Or(b.Nodes-a.Nodes, cmp.Compare(a.From.ID, b.From.ID), cmp.Compare(a.To.ID, b.To.ID))
	})
	m.Flows, m.AllFlows = m.Flows[:min(len(m.Flows), maxRows)], len(m.Flows)
	return m
}
