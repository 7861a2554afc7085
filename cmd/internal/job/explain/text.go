package explain

import (
	"fmt"
	"io"
	"strconv"
	"strings"

	"github.com/commtag/commtag/cmd/internal/display"
	"github.com/commtag/commtag/internal/collect/lists"
)

// WriteText writes the explanations for a person to read.
func (r *Report) WriteText(w io.Writer) error {
	var out strings.Builder
	for i, node := range r.Nodes {
		if i > 0 {
			out.WriteString("\n\n")
		}
		_ = node.facts().Write(&out) // A Builder cannot fail.
		if len(node.Towards) > 0 {
			out.WriteString("\n")
			_ = node.ties().Write(&out)
		}
		if more := len(node.Towards) - len(node.shownTies()); more > 0 {
			fmt.Fprintf(&out, "and %s with less weight, which --json lists\n", display.Count(more, "more community"))
		}
		fmt.Fprintf(&out, "\n%s\n", display.Line(node.Reason))
	}
	_, err := io.WriteString(w, out.String())
	return err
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
		t.Row("Bridge score", amount(*n.BridgeScore))
	}
	if n.InnerShare != nil {
		t.Row("Inner share", amount(*n.InnerShare))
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
		t.Row(community, display.Number(tie.Edges), amount(tie.Weight), amount(tie.Strength), neighbors)
	}
	return t
}

func spell(community any) string {
	if community == nil {
		return "none"
	}
	return fmt.Sprint(community)
}

// amount spells a sum to four digits, and a large one whole.
func amount(x float64) string {
	if 1e3 <= x && x < 1e15 {
		return display.Number(int64(x + 0.5))
	}
	return strconv.FormatFloat(x, 'g', 4, 64)
}

func shorten(caption string) string {
	const most = 40
	if letters := []rune(caption); len(letters) > most {
		return string(letters[:most-1]) + "…"
	}
	return caption
}
