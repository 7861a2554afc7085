package job

import (
	"context"
	"io"
	"strings"

	"github.com/commtag/commtag/config"
	"github.com/commtag/commtag/internal/display"
	"github.com/commtag/commtag/writeback"
)

// A Removal is the outcome of Untag.
type Removal struct {
	Source     Place    `json:"source"`
	Labels     []string `json:"labels"`
	Properties []string `json:"properties"`
	// Removed counts the nodes that lost their tags.
	Removed       int      `json:"removed"`
	RecordRemoved bool     `json:"record_removed"`
	DryRun        bool     `json:"dry_run"`
	Warnings      []string `json:"warnings"`
}

// Untag removes the tags that j.Write would store from the nodes with the job's labels.
func Untag(ctx context.Context, j config.Job, env Env) (*Removal, error) {
	m := newMonitor(env)
	db, err := m.connect(ctx, j.Neo4j)
	if err != nil {
		return nil, err
	}
	defer db.Close()
	var report *writeback.UntagReport
	err = m.step("Removing tags", nil, func(p progress) error {
		opt := *j.Write
		opt.Progress = p
		report, err = writeback.Untag(ctx, db, j.Source.Select.Labels, opt)
		return err
	})
	if err != nil {
		return nil, err
	}
	m.warn(report.Warnings...)
	return &Removal{
		Source: placeOf(db), Labels: j.Source.Select.Labels, Properties: orEmpty(report.Properties),
		Removed: report.Nodes, RecordRemoved: report.RecordRemoved, DryRun: j.DryRun, Warnings: m.warnings,
	}, nil
}

// WriteText writes the removal for a person to read.
func (r *Removal) WriteText(w io.Writer) error {
	var t display.Table
	t.Row("Source", placeText(r.Source))
	t.Row("Labels", strings.Join(r.Labels, ", "))
	heading, lose, removed := "Untagged", "lost", "removed"
	if r.DryRun {
		heading, lose, removed = "Dry run", "would lose", "would be removed"
	}
	if r.Removed == 0 {
		t.Row(heading, "no node has a tag to remove")
	} else {
		t.Fact(heading, "%s %s %s", display.Count(r.Removed, "node"), lose, strings.Join(r.Properties, ", "))
	}
	if r.RecordRemoved {
		t.Fact("Job record", "%s, so that community ids start again from 0", removed)
	}
	return t.Write(w)
}
