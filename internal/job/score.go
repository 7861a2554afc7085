package job

import (
	"context"
	"errors"
	"io"

	"github.com/commtag/commtag/algo/measure"
	"github.com/commtag/commtag/config"
	"github.com/commtag/commtag/internal/display"
)

// Scores are the outcome of Score.
type Scores struct {
	Source Place `json:"source"`
	Size
	Census
	Modularity float64    `json:"modularity"`
	Truth      *Agreement `json:"truth,omitempty"`
	Warnings   []string   `json:"warnings"`
}

// Score measures the job's Communities against its source and its Truth.
func Score(ctx context.Context, j config.Job, env Env) (*Scores, error) {
	if j.Communities == "" {
		return nil, usagef("name the partition to measure with --communities FILE or --communities ATTRIBUTE")
	}
	m := newMonitor(env)
	in, err := m.load(ctx, j, needs{attributes: attributesOf(j.Communities, j.Truth)})
	if err != nil {
		return nil, err
	}
	table, err := m.readCommunities(ctx, j, in, "--communities", j.Communities)
	if err != nil {
		return nil, err
	}
	known, err := m.readTruth(ctx, j, in)
	if err != nil {
		return nil, err
	}
	if known != nil && len(table.Community) > 0 && !known.sharesNodes(table.Tags) {
		return nil, errors.New("no node has a community in both --communities and --truth, so they cannot be compared")
	}
	return &Scores{
		Source: in.place, Size: sizeOf(in.graph), Census: censusOf(table.Tags),
		Modularity: measure.Modularity(in.graph, table.Community), Truth: known.agreement(table.Tags), Warnings: m.warnings,
	}, nil
}

// WriteText writes the scores for a person to read.
func (s *Scores) WriteText(w io.Writer) error {
	var t display.Table
	t.Row("Source", placeText(s.Source))
	t.Row("Graph", sizeText(s.Size))
	s.describe(&t, s.Nodes)
	t.Row("Modularity", scoreText(s.Modularity))
	s.Truth.describe(&t)
	return t.Write(w)
}
