package summary

import (
	"github.com/commtag/commtag/algo"
	"github.com/commtag/commtag/cmd/internal/display"
)

// A Grouping describes the groups that were searched apart.
type Grouping struct {
	Groups int `json:"groups"`
	// IgnoredEdges counts the edges between groups.
	IgnoredEdges int `json:"ignored_edges"`
}

// GroupingOf counts the groups of a detection, or returns nil if it had none.
func GroupingOf(opt algo.Options, found *algo.Result) *Grouping {
	if opt.Groups == nil {
		return nil
	}
	distinct := map[string]bool{}
	for _, group := range opt.Groups {
		distinct[group] = true
	}
	return &Grouping{Groups: len(distinct), IgnoredEdges: found.IgnoredEdges}
}

func (g *Grouping) describeGroups(t *display.Table) {
	if g != nil {
		t.Fact("Groups", "%s, ignoring %s between them", display.Number(g.Groups), display.Count(g.IgnoredEdges, "edge"))
	}
}
