package explain

import (
	"fmt"
	"strings"

	"github.com/commtag/commtag/cmd/internal/display"
	"github.com/commtag/commtag/internal/collect/lists"
)

// String returns the explanations for a person to read.
func (r *Report) String() string { return strings.Join(lists.Map(r.Nodes, Node.text), "\n\n") }

func (n Node) text() string {
	text := n.facts().String()
	if len(n.Towards) > 0 {
		text += "\n" + n.ties().String()
	}
	if more := len(n.Towards) - len(n.shownTies()); more > 0 {
		text += "and " + display.Count(more, "more community") + " with less weight, which --json lists\n"
	}
	return text + "\n" + display.Line(n.Reason) + "\n"
}

func (n Node) facts() *display.Table {
	var t display.Table
	if n.Caption != "" && n.Caption != n.Node {
		t.Fact("Node", "%s (%s)", n.Caption, n.Node)
	} else {
		t.Row("Node", n.Node)
	}
	t.Row("Community", spell(n.Community))
	if n.Community == nil {
		return &t
	}
	if len(n.Communities) > 1 {
		t.Fact("Levels", "%s, finest first", strings.Join(lists.Map(n.Communities, spell), ", "))
	}
	switch {
	case len(n.BridgeTo) > 0:
		t.Fact("Bridge", "yes, to %s", display.List(lists.Map(n.BridgeTo, spell), mostTies))
	case n.Bridge:
		t.Row("Bridge", "yes")
	default:
		t.Row("Bridge", "no")
	}
	if n.BridgeScore != nil {
		t.Row("Bridge score", display.Amount(*n.BridgeScore))
	}
	if n.InnerShare != nil {
		t.Row("Inner share", display.Amount(*n.InnerShare))
	}
	return &t
}

// mostTies keeps a hub's table on one screen.
const mostTies = 12

// shownTies returns the heaviest, and that to the node's own community.
func (n Node) shownTies() (shown []Tie) {
	for i, tie := range n.Towards {
		if i < mostTies || tie.Community == n.Community {
			shown = append(shown, tie)
		}
	}
	return shown
}

func (n Node) ties() *display.Table {
	t := &display.Table{Right: func(column int) bool { return 1 <= column && column <= 3 }}
	t.Row("Towards", "Edges", "Weight", "Strength", "Strongest neighbours")
	for _, tie := range n.shownTies() {
		community := spell(tie.Community)
		if tie.Community != nil && tie.Community == n.Community {
			community += " (own)"
		}
		neighbors := strings.Join(tie.Neighbors, ", ")
		if tie.Captions != nil {
			neighbors = strings.Join(lists.Map(tie.Captions, shorten), "; ")
		}
		t.Row(community, display.Number(tie.Edges), display.Amount(tie.Weight), display.Amount(tie.Strength), neighbors)
	}
	return t
}

func spell(community any) string {
	if community == nil {
		return "none"
	}
	return fmt.Sprint(community)
}

func shorten(caption string) string { return display.Shorten(caption, 40) }
