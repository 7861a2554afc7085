package summary

import (
	"fmt"
	"sync"

	"github.com/commtag/commtag/algo/measure"
	"github.com/commtag/commtag/cmd/internal/display"
	"github.com/commtag/commtag/formats"
	"github.com/commtag/commtag/graph"
)

// A Hierarchy describes nested levels of communities.
type Hierarchy struct {
	// Levels has the finest first.
	Levels []Level `json:"levels"`
	// Level is the index of the one that is the result's own communities.
	Level int `json:"level"`
}

// A Level has the figures of one partition.
type Level struct {
	Communities int        `json:"communities"`
	Largest     int        `json:"largest"`
	Modularity  float64    `json:"modularity"`
	Truth       *Agreement `json:"truth,omitempty"`
}

// HierarchyOf measures the levels of tags, against known if that is not nil.
// Without levels it returns nil.
func HierarchyOf(g *graph.Graph, tags graph.Tags, known *formats.Table) *Hierarchy {
	if len(tags.Levels) == 0 {
		return nil
	}
	h := &Hierarchy{Levels: make([]Level, len(tags.Levels)), Level: tags.Level()}
	var wg sync.WaitGroup
	for i, community := range tags.Levels {
		wg.Go(func() {
			census := CensusOf(graph.Tags{Community: community})
			h.Levels[i] = Level{census.Communities, census.Largest, measure.Modularity(g, community), partitionAgreement(known, community)}
		})
	}
	wg.Wait()
	return h
}

// DescribeLevels adds a line for each level to t, unless h is nil.
func (h *Hierarchy) DescribeLevels(t *display.Table) {
	if h == nil {
		return
	}
	for i, level := range h.Levels {
		text := fmt.Sprintf("%s, the largest of %s, modularity %s",
			display.Count(level.Communities, "community"), display.Number(level.Largest), ScoreText(level.Modularity))
		if level.Truth != nil {
			text += fmt.Sprintf(", NMI %s, AMI %s", ScoreText(level.Truth.NMI), ScoreText(level.Truth.AMI))
		}
		if i == h.Level {
			text += " (community)"
		}
		t.Row(fmt.Sprint("Level ", i), text)
	}
}
