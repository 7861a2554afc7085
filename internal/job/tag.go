package job

import (
	"context"
	"slices"
	"sync/atomic"

	"github.com/commtag/commtag/connector"
	"github.com/commtag/commtag/graph"
	"github.com/commtag/commtag/internal/display"
	"github.com/commtag/commtag/writeback"
)

// tag is the middle of a run that stores its result in the database it came from.
func (r *run) tag(ctx context.Context, src *databaseSource) error {
	var bar atomic.Pointer[display.Bar]
	bar.Store(r.startBar("Reading"))
	defer func() { bar.Load().Stop() }()
	opt := src.writeOptions()
	opt.Progress = func(done, total int64) { bar.Load().Update(done, total) }
	opt.Pull.Progress = opt.Progress
	var earlier earlierResult
	if previousPath(r.job) != "" {
		opt.Previous = func(ctx context.Context, pulled *connector.Snapshot) (_ []int64, err error) {
			bar.Load().Stop()
			earlier, err = r.readPrevious(ctx, r.job, &input{graph: pulled.Graph})
			return earlier.communities, err
		}
	}

	report, err := writeback.Tag(ctx, src.db, src.selection, func(ctx context.Context, pulled *connector.Snapshot, previous []int64) (graph.Tags, error) {
		bar.Load().Stop()
		r.input, r.previous = src.accept(pulled), previous
		tags, err := r.detect(ctx)
		bar.Store(r.startBar("Tagging"))
		return tags, err
	}, opt)
	bar.Load().Stop()
	if err != nil {
		return err
	}
	r.warn(report.Warnings...)
	r.tags = report.Tags

	s := r.summary
	s.Seconds.Read, s.Seconds.Write = report.ReadTime.Seconds(), report.WriteTime.Seconds()
	if r.previous != nil {
		s.Changes = changesOf(report.Changes, earlier.vanished)
	}
	community, bridge, bridgeTo := opt.Properties()
	s.Stored = &Stored{
		Written: report.Written, Unchanged: report.Unchanged, Missing: report.Missing, Cleared: report.Cleared,
		Properties: slices.DeleteFunc([]string{community, bridge, bridgeTo}, func(name string) bool { return name == "" }),
		DryRun:     opt.DryRun,
	}
	return nil
}

func (s *databaseSource) writeOptions() writeback.Options {
	opt := *s.job.Write
	opt.Pull = s.pullOptions(needs{attributes: attributesOf(s.job.Truth)})
	return opt
}
