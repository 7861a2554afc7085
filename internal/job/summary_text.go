package job

import (
	"fmt"
	"io"
	"maps"
	"slices"
	"strings"

	"github.com/commtag/commtag/internal/display"
)

// WriteText writes the summary for a person to read.
func (s *Summary) WriteText(w io.Writer) error {
	var t display.Table
	if s.Job != "" {
		t.Row("Job", s.Job)
	}
	t.Row("Source", s.Source.String())
	t.Row("Graph", s.Size.String())
	t.Row("Algorithm", s.method())
	t.Row("Communities", communitiesText(s.Communities, s.Largest, s.Nodes))
	if s.BridgeRule != noBridges {
		t.Fact("Bridge nodes", "%s (%s), by the %s rule", display.Number(s.Bridges), display.Percent(s.Bridges, s.Nodes), s.BridgeRule)
	}
	t.Fact("Modularity", "%.4f", s.Modularity)
	s.Truth.describe(&t)
	s.Changes.describe(&t)
	s.Stored.describe(&t)
	if len(s.Outputs) > 0 {
		t.Row("Wrote", pathsText(s.Outputs))
	}
	t.Row("Time", s.Seconds.String())
	return t.Write(w)
}

// noBridges is the bridge rule that marks no node.
const noBridges = "none"

func (s *Summary) method() string {
	text := s.Algorithm
	if len(s.Params) > 0 {
		text += " (" + paramsText(s.Params) + ")"
	}
	if s.Start == startPrevious {
		text += ", from the previous communities"
	}
	if s.Converged {
		return text + ", converged after " + display.Count(s.Sweeps, "sweep")
	}
	return text + ", NOT converged after " + display.Count(s.Sweeps, "sweep")
}

const (
	startPrevious = "previous"
	startFresh    = "fresh"
)

func paramsText(params map[string]any) string {
	var pairs []string
	for _, name := range slices.Sorted(maps.Keys(params)) {
		format := "%s=%v"
		if _, ok := params[name].(float64); ok {
			format = "%s=%.4g"
		}
		pairs = append(pairs, fmt.Sprintf(format, name, params[name]))
	}
	return strings.Join(pairs, ", ")
}

func communitiesText(count, largest, nodes int) string {
	if count == 0 {
		return "0"
	}
	return fmt.Sprintf("%s, the largest with %s (%s)", display.Number(count), display.Count(largest, "node"), display.Percent(largest, nodes))
}

// stream is the path of standard input and standard output.
const stream = "-"

func pathsText(paths []string) string {
	paths = slices.Clone(paths)
	if i := slices.Index(paths, stream); i >= 0 {
		paths[i] = "standard output"
	}
	return strings.Join(paths, ", ")
}

func (p Place) String() string {
	switch {
	case p.Server != "":
		return p.Server + ", database " + p.Database
	case p.File == stream:
		return "standard input (" + p.Format + ")"
	default:
		return p.File + " (" + p.Format + ")"
	}
}

func (s Size) String() string {
	edge := "edge"
	if s.Weighted {
		edge = "weighted edge"
	}
	return display.Count(s.Nodes, "node") + ", " + display.Count(s.Edges, edge)
}

func (s Seconds) String() string {
	if s.Total < 1 {
		return display.Seconds(s.Total)
	}
	return fmt.Sprintf("%s: read %s, detect %s, bridges %s, write %s", display.Seconds(s.Total),
		display.Seconds(s.Read), display.Seconds(s.Detect), display.Seconds(s.Bridges), display.Seconds(s.Write))
}

func (a *Agreement) describe(t *display.Table) {
	if a == nil {
		return
	}
	t.Fact("Truth", "NMI %.4f, AMI %.4f, pair F %.4f, against %s", a.NMI, a.AMI, a.F, display.Count(a.Communities, "known community"))
	if a.Overlap != nil {
		t.Fact("", "overlapping NMI %.4f; bridge precision %.4f, recall %.4f, F1 %.4f",
			a.OverlappingNMI, a.BridgePrecision, a.BridgeRecall, a.BridgeF1)
	}
	if a.Unlabeled > 0 {
		t.Fact("", "leaving out %s with no known community", display.Count(a.Unlabeled, "node"))
	}
}

func (c *Changes) describe(t *display.Table) {
	if c == nil {
		return
	}
	t.Fact("Changes", "nodes: %s moved (%s), %s new, %s vanished", display.Number(c.Moved),
		display.Percent(c.Moved, c.Compared), display.Number(c.New), display.Number(c.Vanished))
	t.Fact("", "communities: %s born, %s gone, %s split, %s merged", display.Number(c.Born),
		display.Number(c.Gone), display.Number(c.Split), display.Number(c.Merged))
}

func (s *Stored) describe(t *display.Table) {
	if s == nil {
		return
	}
	heading, written, cleared := "Tagged", "%s written", ", %s cleared"
	if s.DryRun {
		heading, written, cleared = "Dry run", "%s would be written", ", %s would be cleared"
	}
	text := fmt.Sprintf(written+", %s unchanged", display.Count(s.Written, "node"), display.Number(s.Unchanged))
	if s.Missing > 0 {
		text += ", " + display.Number(s.Missing) + " deleted meanwhile"
	}
	if s.Cleared > 0 {
		text += fmt.Sprintf(cleared, display.Number(s.Cleared))
	}
	t.Fact(heading, "%s (%s)", text, strings.Join(s.Properties, ", "))
}
