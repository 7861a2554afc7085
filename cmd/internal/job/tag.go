package job

import (
	"context"
	"path/filepath"
	"sync/atomic"

	"github.com/commtag/commtag/algo"
	"github.com/commtag/commtag/algo/measure"
	"github.com/commtag/commtag/cmd/internal/display"
	"github.com/commtag/commtag/cmd/internal/job/source"
	"github.com/commtag/commtag/cmd/internal/job/summary"
	"github.com/commtag/commtag/config"
	"github.com/commtag/commtag/connector"
	"github.com/commtag/commtag/graph"
	"github.com/commtag/commtag/internal/remedy"
	"github.com/commtag/commtag/writeback"
)

// tag is the middle of a run that stores its result in the database it came from.
func (r *run) tag(ctx context.Context, src *source.Database) error {
	var bar atomic.Pointer[display.Bar]
	bar.Store(r.StartBar("Reading"))
	defer func() { bar.Load().Stop() }()
	opt := writeOptions(r.job, src)
	opt.Progress = func(done, total int64) { bar.Load().Update(done, total) }
	opt.Pull.Progress = opt.Progress
	var earlier source.Earlier
	if source.PreviousPath(r.job) != "" {
		opt.PreviousTags = func(ctx context.Context, pulled *connector.Snapshot) (_ graph.Tags, err error) {
			bar.Load().Stop()
			earlier, err = src.Previous(ctx, pulled)
			return earlier.Tags, err
		}
	}
	method := methodOf(r.job)
	method.Detect = func(ctx context.Context, pulled *connector.Snapshot, opt algo.Options) (*algo.Result, error) {
		bar.Load().Stop()
		r.input = src.Accept(pulled)
		found, err := r.detect(ctx, opt)
		bar.Store(r.StartBar("Tagging"))
		return found, err
	}
	method.Steer = func(ctx context.Context, pulled *connector.Snapshot, opt algo.Options) (algo.Options, error) {
		bar.Load().Stop()
		return src.Accept(pulled).Steer(ctx, opt)
	}

	report, err := writeback.Run(ctx, src.DB, src.Selection, method, opt)
	bar.Load().Stop()
	if err != nil {
		return err
	}
	r.Warn(report.Warnings...)
	r.Tags, r.Previous, r.PreviousLevels, r.Shrunk = report.Tags, report.Previous.Community, report.Previous.Levels, earlier.VanishedFrom
	if r.job.CommunityOutput != "" && opt.PreviousTags == nil {
		r.findShrunk(ctx, report)
	}

	s := r.Summary
	s.Seconds.Read, s.Seconds.Write = report.ReadTime.Seconds(), report.WriteTime.Seconds()
	if report.NewNodes != nil {
		s.Source = source.PlaceOf(src.DB)
		s.SetOnlyNew(report, r.job.Detect)
	}
	if r.Previous != nil {
		s.Changes = &summary.Changes{Changes: report.Changes, Vanished: earlier.Vanished}
	}
	s.Stored = &summary.Stored{
		Written: report.Written, Unchanged: report.Unchanged, Missing: report.Missing, Cleared: report.Cleared, Lost: report.Lost,
		Properties: opt.Written(), CommunityNodes: report.CommunityNodes, DryRun: opt.DryRun,
	}
	return nil
}

// methodOf knows a steering file by its name alone, so that a run from another folder is no change.
func methodOf(j config.Job) writeback.Method {
	m := writeback.Method{Options: j.Detect, Fresh: j.Fresh, Settings: map[string]string{}}
	for name, value := range map[string]string{"fixed": j.Fixed, "group_by": j.GroupBy} {
		if value != "" {
			m.Settings[name] = filepath.Base(value)
		}
	}
	return m
}

// findShrunk finds the communities that have lost members which are no longer there
// to tell, for the community table. Only a community's node keeps a trace of them.
func (r *run) findShrunk(ctx context.Context, report *writeback.Report) {
	if len(report.PreviousFingerprints) == 0 && report.Lost > 0 && r.Previous != nil {
		r.Warn(remedy.Textf(ctx, "the community table's column change cannot show which communities held the %s now gone; compare the fingerprints, or use %s",
			display.Count(report.Lost, "node"), remedy.CommunityNodes))
	}
	for id, remaining := range measure.Fingerprints(report.Previous, r.Graph.Key) {
		if stored, ok := report.PreviousFingerprints[id]; ok && stored != remaining {
			r.Shrunk = append(r.Shrunk, id)
		}
	}
}

func writeOptions(j config.Job, src *source.Database) writeback.Options {
	opt := *j.Write
	opt.Levels, opt.Pull = opt.Levels || j.Detect.Levels, src.PullOptions(source.Needs{})
	return opt
}
