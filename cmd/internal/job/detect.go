package job

import (
	"context"

	"github.com/commtag/commtag/algo"
	"github.com/commtag/commtag/algo/match"
	"github.com/commtag/commtag/cmd/internal/display"
	"github.com/commtag/commtag/cmd/internal/job/garbage"
	"github.com/commtag/commtag/cmd/internal/job/monitor"
	"github.com/commtag/commtag/cmd/internal/job/output"
	"github.com/commtag/commtag/cmd/internal/job/source"
	"github.com/commtag/commtag/cmd/internal/job/summary"
	"github.com/commtag/commtag/graph"
	"github.com/commtag/commtag/internal/remedy"
)

// detectOnly is the middle of a run that leaves its source as it is.
func (r *run) detectOnly(ctx context.Context, src source.Source, outs output.Files) (err error) {
	need := source.Needs{DocumentLater: outs.NeedDocument()}
	if r.input, err = src.Graph(ctx, need, &r.Summary.Seconds.Read); err != nil {
		return err
	}
	earlier, err := r.input.Previous(ctx)
	if err != nil {
		return err
	}
	r.Previous, r.PreviousLevels, r.Shrunk = earlier.Community, earlier.Levels, earlier.VanishedFrom
	opt := r.job.Detect
	if !r.job.Fresh {
		opt.Start, opt.StartLevels = earlier.Community, earlier.Levels
	}
	found, err := r.detect(ctx, opt)
	if err != nil {
		return err
	}
	matched := match.Match{Tags: found.Tags}
	if r.Previous != nil {
		if matched, err = match.Hierarchy(found.Tags, earlier.Tags, earlier.NextID); err != nil {
			return err
		}
		r.Summary.Changes = &summary.Changes{Changes: matched.Changes, Vanished: earlier.Vanished}
	}
	r.Tags = matched.Tags
	guards := match.Guards(r.job.Guard)
	if err := guards.CheckLoss(earlier.Vanished, earlier.Vanished+matched.Changes.Kept+matched.Changes.Moved); err != nil {
		return err
	}
	return guards.Check(matched)
}

// detect runs the algorithm on r.input, steered as the job says, and fills in the summary.
func (r *run) detect(ctx context.Context, opt algo.Options) (*algo.Result, error) {
	r.Graph, r.Order = r.input.Graph, r.input.Order
	known, err := r.input.Truth(ctx)
	if err != nil {
		return nil, err
	}
	if opt, err = r.input.Steer(ctx, opt); err != nil {
		return nil, err
	}
	r.noteMergedEdges(ctx)
	found, err := findCommunities(ctx, r.Monitor, "Detecting", r.Graph, opt)
	if err != nil {
		return nil, err
	}
	r.Warn(found.Warnings...)

	s := r.Summary
	r.Doubts = found.Warnings
	s.Source, s.Size, s.Figures = r.input.Place, summary.SizeOf(r.Graph), summary.FiguresOf(found)
	s.Algorithm, s.Params, s.BridgeRule, s.BridgeParams = found.Algorithm, found.Params, found.BridgeRule, found.BridgeParams
	s.Seconds.Detect, s.Seconds.Bridges = found.DetectTime.Seconds(), found.BridgeTime.Seconds()
	s.Start = summary.StartFresh
	if found.WarmStart {
		s.Start = summary.StartPrevious
	}
	s.Truth = summary.AgreementOf(known, found.Tags)
	s.Grouping, s.Hierarchy = summary.GroupingOf(opt, found), summary.HierarchyOf(r.Graph, found.Tags, known)
	return found, nil
}

// noteMergedEdges warns only where the source has more edges than both directions
// of each and a self-loop on every node would explain.
func (r *run) noteMergedEdges(ctx context.Context) {
	listed, simple := r.input.Edges, int64(r.Graph.Size())
	r.Summary.MergedEdges = max(listed-simple, 0)
	if read := r.job.Source.Read; listed > 2*simple+int64(r.Graph.Order()) && !r.Graph.Weighted() && !read.Unweighted && !read.CountRepeats {
		r.Warn(remedy.Textf(ctx, "the source's %s were merged into %s, each counted once; %s makes repeats add up",
			display.Count(listed, "edge"), display.Number(simple), remedy.CountRepeats))
	}
}

func findCommunities(ctx context.Context, m *monitor.Monitor, step string, g *graph.Graph, opt algo.Options) (found *algo.Result, err error) {
	err = m.Step(step, nil, func(p monitor.Progress) error {
		defer garbage.Hurry(g)()
		opt.Progress = p
		found, err = algo.Detect(ctx, g, opt)
		return err
	})
	return found, err
}
