package job

import (
	"context"
	"fmt"
	"slices"

	"github.com/commtag/commtag/algo"
	"github.com/commtag/commtag/cmd/internal/display"
	"github.com/commtag/commtag/cmd/internal/job/monitor"
	"github.com/commtag/commtag/cmd/internal/job/source"
	"github.com/commtag/commtag/cmd/internal/job/summary"
	"github.com/commtag/commtag/config"
	"github.com/commtag/commtag/internal/collect/lists"
)

// A Comparison is the outcome of Compare.
type Comparison struct {
	Source summary.Place `json:"source"`
	summary.Size
	summary.Linking
	Results  []Trial  `json:"results"`
	Warnings []string `json:"warnings"`
}

// A Trial is one algorithm's part in a Comparison.
type Trial struct {
	Algorithm  string         `json:"algorithm"`
	Params     map[string]any `json:"params"`
	BridgeRule string         `json:"bridge_rule"`
	summary.Figures
	// Seconds is the time for the communities and the bridge nodes.
	Seconds  float64            `json:"seconds"`
	Truth    *summary.Agreement `json:"truth,omitempty"`
	Warnings []string           `json:"warnings"`
}

// Compare runs the job's algorithms, or all, on its source. They run one after
// another, so that their times can be compared.
func Compare(ctx context.Context, j config.Job, env monitor.Env) (*Comparison, error) {
	m := monitor.New(env)
	in, err := source.Load(ctx, j, m, source.Needs{})
	if err != nil {
		return nil, err
	}
	known, err := in.Truth(ctx)
	if err != nil {
		return nil, err
	}
	opt, err := in.Steer(ctx, j.Detect)
	if err != nil {
		return nil, err
	}
	names := j.Algorithms
	if len(names) == 0 {
		names = lists.Map(algo.Algorithms(), func(info algo.Info) string { return info.Name })
	}
	c := &Comparison{Source: in.Place, Size: summary.SizeOf(in.Graph), Linking: in.Linking, Warnings: m.Warnings}
	for i, name := range names {
		opt.Algorithm = name
		found, err := findCommunities(ctx, m, fmt.Sprintf("Running %s (%d of %d)", name, i+1, len(names)), in.Graph, opt)
		if err != nil {
			return nil, fmt.Errorf("%s: %w", name, err)
		}
		c.Results = append(c.Results, Trial{
			Algorithm: found.Algorithm, Params: found.Params, BridgeRule: found.BridgeRule,
			Figures: summary.FiguresOf(found), Seconds: (found.DetectTime + found.BridgeTime).Seconds(),
			Truth: summary.AgreementOf(known, found.Tags), Warnings: orEmpty(found.Warnings),
		})
	}
	return c, nil
}

// String returns the comparison as a table with a row for each algorithm.
func (c *Comparison) String() string {
	var head display.Table
	c.Source.DescribeSource(&head)
	c.DescribeLinks(&head)
	head.Row("Graph", c.SizeText())
	if known := c.Results[0].Truth; known != nil {
		head.Row("Truth", display.Count(known.Communities, "known community"))
		known.DescribeGaps(&head)
	}
	head.Row()

	rows := display.Table{Right: func(column int) bool { return column > 0 }}
	headings, _ := c.Results[0].columns()
	rows.Row(headings...)
	for _, trial := range c.Results {
		_, cells := trial.columns()
		rows.Row(cells...)
	}
	text := head.String() + rows.String()
	if slices.ContainsFunc(c.Results, func(t Trial) bool { return !t.Converged }) {
		text += "\n* not converged; --max-sweeps allows more\n"
	}
	return text
}

func (t Trial) columns() (headings, cells []string) {
	add := func(heading, cell string) { headings, cells = append(headings, heading), append(cells, cell) }
	score := func(heading string, x float64) { add(heading, display.Score(x, 3)) }
	add("algorithm", t.Algorithm)
	add("communities", display.Number(t.Communities))
	add("largest", display.Number(t.Largest))
	add("bridges", display.Number(t.Bridges))
	score("modularity", t.Modularity)
	if t.Truth != nil {
		score("NMI", t.Truth.NMI)
		score("AMI", t.Truth.AMI)
		score("F", t.Truth.F)
		if t.Truth.Overlap != nil {
			score("ONMI", t.Truth.OverlappingNMI)
			score("bridge F1", t.Truth.BridgeF1)
		}
	}
	if t.Converged {
		add("sweeps", display.Number(t.Sweeps))
	} else {
		add("sweeps", "*"+display.Number(t.Sweeps))
	}
	add("time", display.Seconds(t.Seconds))
	return headings, cells
}
