package report

import (
	"cmp"
	"fmt"
	"maps"
	"slices"

	"github.com/commtag/commtag/cmd/internal/display"
	"github.com/commtag/commtag/graph"
)

// movements are the nodes that changed community, came or went, one by one and in groups.
type movements struct {
	Nodes              []nodeRow
	Flows              []flow
	AllFlows, Vanished int
}

type flow struct {
	From, To chip
	Nodes    int
}

// What graph.NoCommunity stands for at either end of a flow.
var (
	newNodes      = chip{Color: "#566070", About: "New nodes", Inert: true}
	vanishedNodes = chip{Color: "#566070", About: "Vanished nodes", Inert: true}
)

func (c *census) endOfFlow(id int64, none chip) chip {
	if id == graph.NoCommunity {
		return none
	}
	return c.chipOf(id)
}

func (c *census) movements() (m movements) {
	if c.Previous == nil {
		return m
	}
	moved := func(v int) bool { return c.Previous[v] != graph.NoCommunity && c.Previous[v] != c.Tags.Community[v] }
	for _, v := range c.bestConnected(maxRows, moved) {
		m.Nodes = append(m.Nodes, c.nodeRow(v, c.Previous[v:v+1]))
	}
	flows := slices.DeleteFunc(slices.Clone(c.Flows), func(f graph.Flow) bool { return f.From == f.To })
	slices.SortStableFunc(flows, func(a, b graph.Flow) int { return b.Nodes - a.Nodes })
	for i, f := range flows {
		if f.To == graph.NoCommunity {
			m.Vanished += f.Nodes
		}
		if i < maxRows {
			m.Flows = append(m.Flows, flow{c.endOfFlow(f.From, newNodes), c.endOfFlow(f.To, vanishedNodes), f.Nodes})
		}
	}
	m.AllFlows = len(flows)
	return m
}

// A diagram has the earlier communities on the left, the present ones on the right,
// and ribbons for the nodes between them. Heights are in pixels, and the width is 100.
type diagram struct {
	Sides   [2][]*block
	Ribbons []ribbon
	Height  float64
	// LeftOut counts the nodes that touch none of the communities which have a block of their own.
	LeftOut int
}

type block struct {
	Chip        chip
	Nodes       int
	Top, Height float64
	filled      float64 // by the ribbons so far
}

type ribbon struct {
	Path, Color, Title string
	Stayed             bool
}

// mostChanged returns the communities that most nodes have joined or left.
func (c *census) mostChanged() []int64 {
	const most = 10
	changed := map[int64]int{}
	for _, f := range c.Flows {
		if f.From != f.To {
			changed[f.From] += f.Nodes
			changed[f.To] += f.Nodes
		}
	}
	delete(changed, graph.NoCommunity)
	ids := slices.SortedFunc(maps.Keys(changed), func(a, b int64) int { return cmp.Or(changed[b]-changed[a], cmp.Compare(a, b)) })
	return ids[:min(len(ids), most)]
}

func (c *census) diagram() (d diagram) {
	ids := c.mostChanged()
	if len(ids) == 0 {
		return d
	}
	// Both sides have the same rows, so that the nodes which stay go straight across.
	others, none := len(ids), len(ids)+1
	rowOf := func(id int64) int {
		if id == graph.NoCommunity {
			return none
		}
		if row := slices.Index(ids, id); row >= 0 {
			return row
		}
		return others
	}
	var sides [2][]*block
	for side, last := range []chip{newNodes, vanishedNodes} {
		for _, id := range ids {
			sides[side] = append(sides[side], &block{Chip: c.chipOf(id)})
		}
		sides[side] = append(sides[side], &block{Chip: chip{Color: neutral, About: "Other communities", Inert: true}}, &block{Chip: last})
	}
	counts := map[[2]int]int{}
	for _, f := range c.Flows {
		from, to := rowOf(f.From), rowOf(f.To)
		if from == others && to == others {
			d.LeftOut += f.Nodes
			continue
		}
		counts[[2]int{from, to}] += f.Nodes
		sides[0][from].Nodes += f.Nodes
		sides[1][to].Nodes += f.Nodes
	}
	scale := d.stack(sides)
	for from, a := range sides[0] {
		for to, b := range sides[1] {
			if nodes := counts[[2]int{from, to}]; nodes > 0 {
				d.Ribbons = append(d.Ribbons, join(a, b, nodes, scale, from == to))
			}
		}
	}
	return d
}

// stack places the blocks that have nodes, row by row, and returns the height of one node.
func (d *diagram) stack(sides [2][]*block) (scale float64) {
	const allBlocks, leastRow, gap = 300, 24, 6
	nodes := 0
	for row := range sides[0] {
		nodes += max(sides[0][row].Nodes, sides[1][row].Nodes)
	}
	scale = min(allBlocks/float64(nodes), leastRow)
	for row := range sides[0] {
		most := max(sides[0][row].Nodes, sides[1][row].Nodes)
		if most == 0 {
			continue
		}
		height := max(scale*float64(most), leastRow) + gap
		for side := range sides {
			if b := sides[side][row]; b.Nodes > 0 {
				b.Height = scale * float64(b.Nodes)
				b.Top = d.Height + (height-b.Height)/2
				d.Sides[side] = append(d.Sides[side], b)
			}
		}
		d.Height += height
	}
	return scale
}

func join(a, b *block, nodes int, scale float64, stayed bool) ribbon {
	left, right, height := a.Top+a.filled, b.Top+b.filled, scale*float64(nodes)
	a.filled += height
	b.filled += height
	height = max(height, 1) // so that a single node shows
	path := fmt.Sprintf("M0 %[1]sC50 %[1]s 50 %[2]s 100 %[2]sV%[4]sC50 %[4]s 50 %[3]s 0 %[3]sz",
		px(left), px(right), px(left+height), px(right+height))
	title := fmt.Sprintf("%s → %s: %s", a.Chip.text(), b.Chip.text(), display.Count(nodes, "node"))
	return ribbon{Path: path, Color: a.Chip.Color, Title: title, Stayed: stayed}
}

func (c chip) text() string {
	if c.Inert {
		return c.About
	}
	return fmt.Sprintf("#%d %s", c.ID, c.About)
}
