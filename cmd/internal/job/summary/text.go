package summary

import (
	"fmt"
	"slices"
	"strings"

	"github.com/commtag/commtag/cmd/internal/display"
	"github.com/commtag/commtag/cmd/internal/job/paths"
)

// GroupsText describes communities or components.
func GroupsText(count, largest, nodes int) string {
	if count <= 1 {
		return display.Number(count)
	}
	return fmt.Sprintf("%s, the largest with %s (%s)", display.Number(count), display.Count(largest, "node"), display.Percent(largest, nodes))
}

// ScoreText writes a modularity or an agreement.
func ScoreText(x float64) string { return display.Score(x, 4) }

// PathsText lists outputs.
func PathsText(names []string) string {
	names = slices.Clone(names)
	if i := slices.Index(names, paths.Stream); i >= 0 {
		names[i] = paths.OutputName(paths.Stream)
	}
	return strings.Join(names, ", ")
}
