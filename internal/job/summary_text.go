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
	t.Row("Source", placeText(s.Source))
	t.Row("Graph", sizeText(s.Size))
	t.Row("Algorithm", s.method())
	t.Row("Communities", groupsText(s.Communities, s.Largest, s.Nodes))
	if s.BridgeRule != noBridges {
		t.Fact("Bridge nodes", "%s (%s), by the %s rule", display.Number(s.Bridges), display.Percent(s.Bridges, s.Nodes), s.BridgeRule)
	}
	t.Row("Modularity", scoreText(s.Modularity))
	s.Truth.describe(&t)
	s.Changes.describe(&t)
	s.describeWrite(&t)
	if len(s.Outputs) > 0 {
		t.Row("Wrote", pathsText(s.Outputs))
	}
	t.Row("Time", timeText(s.Seconds))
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

// groupsText describes communities or components.
func groupsText(count, largest, nodes int) string {
	if count <= 1 {
		return display.Number(count)
	}
	return fmt.Sprintf("%s, the largest with %s (%s)", display.Number(count), display.Count(largest, "node"), display.Percent(largest, nodes))
}

func scoreText(x float64) string { return display.Score(x, 4) }

func pathsText(paths []string) string {
	paths = slices.Clone(paths)
	if i := slices.Index(paths, stream); i >= 0 {
		paths[i] = outputName(stream)
	}
	return strings.Join(paths, ", ")
}

func placeText(p Place) string {
	if p.Server != "" {
		return p.Server + ", database " + p.Database
	}
	return inputName(p.File) + " (" + p.Format + ")"
}

func sizeText(s Size) string {
	edge := "edge"
	if s.Weighted {
		edge = "weighted edge"
	}
	return display.Count(s.Nodes, "node") + ", " + display.Count(s.Edges, edge)
}

func timeText(s Seconds) string {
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
	t.Fact("Truth", "NMI %s, AMI %s, pair F %s, against %s",
		scoreText(a.NMI), scoreText(a.AMI), scoreText(a.F), display.Count(a.Communities, "known community"))
	if a.Overlap != nil {
		t.Fact("", "overlapping NMI %s; bridge precision %s, recall %s, F1 %s",
			scoreText(a.OverlappingNMI), scoreText(a.BridgePrecision), scoreText(a.BridgeRecall), scoreText(a.BridgeF1))
	}
	a.describeGaps(t)
}

func (a *Agreement) describeGaps(t *display.Table) {
	if a.Unlabeled > 0 {
		t.Fact("", "leaving out %s with no known community", display.Count(a.Unlabeled, "node"))
	}
}

func (c *Changes) describe(t *display.Table) {
	if c == nil {
		return
	}
	nodes := fmt.Sprintf("nodes: %s moved (%s), %s new", display.Number(c.Moved), display.Percent(c.Moved, c.Moved+c.Kept), display.Number(c.New))
	if c.Vanished > 0 {
		nodes += ", " + display.Number(c.Vanished) + " vanished"
	}
	t.Row("Changes", nodes)
	t.Fact("", "communities: %s born, %s gone, %s split, %s merged", display.Number(c.Born),
		display.Number(c.Gone), display.Number(c.Split), display.Number(c.Merged))
}

func (s *Stored) describeWrite(t *display.Table) {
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
