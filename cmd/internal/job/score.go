package job

import (
	"context"
	"errors"

	"github.com/commtag/commtag/algo/measure"
	"github.com/commtag/commtag/cmd/internal/display"
	"github.com/commtag/commtag/cmd/internal/job/exit"
	"github.com/commtag/commtag/cmd/internal/job/monitor"
	"github.com/commtag/commtag/cmd/internal/job/source"
	"github.com/commtag/commtag/cmd/internal/job/summary"
	"github.com/commtag/commtag/config"
	"github.com/commtag/commtag/formats"
	"github.com/commtag/commtag/graph"
	"github.com/commtag/commtag/internal/remedy"
)

// Scores are the outcome of Score.
type Scores struct {
	Source summary.Place `json:"source"`
	summary.Size
	summary.Linking
	summary.Census
	Modularity float64            `json:"modularity"`
	Truth      *summary.Agreement `json:"truth,omitempty"`
	// Hierarchy is nil unless the partition comes with levels.
	*summary.Hierarchy
	Warnings []string `json:"warnings"`
}

// Score measures the job's Communities against its source and its Truth.
func Score(ctx context.Context, j config.Job, env monitor.Env) (*Scores, error) {
	if j.Communities == "" {
		return nil, exit.Usagef("name the partition to measure with --communities FILE or --communities ATTRIBUTE")
	}
	m := monitor.New(env)
	in, err := source.Load(ctx, j, m, source.Needs{})
	if err != nil {
		return nil, err
	}
	table, err := in.Communities(ctx, remedy.Communities, j.Communities)
	if err != nil {
		return nil, err
	}
	known, err := in.Truth(ctx)
	if err != nil {
		return nil, err
	}
	if known != nil && len(table.Community) > 0 && !shareNodes(known, table) {
		return nil, errors.New("no node has a community in both --communities and --truth, so they cannot be compared")
	}
	return &Scores{
		Source: in.Place, Size: summary.SizeOf(in.Graph), Linking: in.Linking, Census: summary.CensusOf(table.Tags),
		Modularity: measure.Modularity(in.Graph, table.Community), Truth: summary.AgreementOf(known, table.Tags), Warnings: m.Warnings,
		Hierarchy: summary.HierarchyOf(in.Graph, table.Tags, known),
	}, nil
}

// String returns the scores for a person to read.
func (s *Scores) String() string {
	var t display.Table
	s.Source.DescribeSource(&t)
	s.DescribeLinks(&t)
	t.Row("Graph", s.SizeText())
	s.DescribeCensus(&t, s.Nodes)
	t.Row("Modularity", summary.ScoreText(s.Modularity))
	s.Truth.Describe(&t)
	s.DescribeLevels(&t)
	return t.String()
}

// shareNodes reports whether some node has a community in both tables.
func shareNodes(a, b *formats.Table) bool {
	for v, c := range a.Community {
		if c != graph.NoCommunity && b.Community[v] != graph.NoCommunity {
			return true
		}
	}
	return false
}
