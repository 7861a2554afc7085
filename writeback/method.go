package writeback

import (
	"cmp"
	"context"
	"errors"
	"fmt"

	"github.com/commtag/commtag/algo"
	"github.com/commtag/commtag/algo/lasting"
	"github.com/commtag/commtag/algo/prepare"
	"github.com/commtag/commtag/algo/prepare/similar"
	"github.com/commtag/commtag/connector"
	"github.com/commtag/commtag/graph"
	"github.com/commtag/commtag/internal/value/recorded"
)

// A Method says how [Run] finds the communities. The zero value runs the default algorithm.
type Method struct {
	// Options choose the algorithm. Run fills in where it starts from.
	Options algo.Options
	// Links say how the relationships become links, together with the selection's Via and Time.
	Links prepare.Options
	// Similar adds links between the nodes that are alike in their properties. With
	// Options.OnlyNew, that is left to the next full run, and a warning says so.
	Similar similar.Options
	// Fresh ignores the stored communities when detecting, though they still lend their ids.
	Fresh bool
	// Prepare, if not nil, is called once the nodes are pulled. It may add to the task
	// what depends on them, such as Options.Fixed or Options.Groups, and may set an
	// Earlier to take the place of the stored result.
	//
	// With Options.OnlyNew it gets all selected nodes if Settings has "fixed", or a "group_by"
	// that is not among Options.Pull.Properties; otherwise only those near the new ones.
	Prepare func(ctx context.Context, pulled *connector.Snapshot, task *lasting.Task) error
	// Settings describe such additions, as in "group_by": "tenant". They are
	// recorded beside Options, so that a change takes effect on the next run.
	Settings map[string]string
	// Detect, if not nil, is called in place of [algo.Detect]. Options.OnlyNew does not call it.
	Detect func(ctx context.Context, pulled *connector.Snapshot, opt algo.Options) (*algo.Result, error)
	// Restore, if not nil, supplies a result to store as it is, with its ids and any levels. Nothing is
	// detected. Nodes that it leaves out lose their tags. The job's community
	// nodes are brought into step even without Options.CommunityNodes. The next run starts from the result.
	Restore Restorer
	// Steer, if not nil, adds to the options for Options.OnlyNew alone.
	//
	// Deprecated: Use Prepare, which serves both kinds of run.
	Steer func(ctx context.Context, pulled *connector.Snapshot, opt algo.Options) (algo.Options, error)
}

// settings returns all that decides the communities of a selection.
func (m Method) settings(sel connector.Selection) lasting.Settings {
	s := recorded.Edges{
		Weight: sel.Weight, Unweighted: sel.Unweighted, CountRepeats: sel.CountRepeats,
		Via: sel.Via, Time: sel.Time, DateOrder: sel.DateOrder,
	}.Settings()
	for name, value := range m.Settings {
		s[name] = cmp.Or(value, s[name])
	}
	return lasting.Task{Options: m.Options, Links: m.Links, Similar: m.Similar, Settings: s}.AllSettings()
}

// newTask returns the task for the pulled nodes, as m.Prepare leaves it.
func (r *run) newTask(ctx context.Context, m Method) (task lasting.Task, err error) {
	task = lasting.Task{Graph: r.pulled.Graph, Options: m.Options, Settings: r.settings, Fresh: m.Fresh, Guards: r.opt.guards()}
	task.Edges, task.Links = r.pulled.EdgeTable, m.Links
	task.Similar, task.Values = m.Similar, r.pulled.Properties
	r.related = relatedNodes(r.pulled)
	if m.Detect != nil {
		task.Detect = func(ctx context.Context, prepared *graph.Graph, opt algo.Options) (*algo.Result, error) {
			r.pulled.Graph = prepared
			found, err := m.Detect(ctx, r.pulled, opt)
			if err != nil {
				return nil, err
			}
			return r.accept(found)
		}
	}
	if m.Prepare != nil {
		err = m.Prepare(ctx, r.pulled, &task)
	}
	return task, err
}

// accept checks a result of the caller's own, and gives it levels only if they are to be stored.
func (r *run) accept(found *algo.Result) (*algo.Result, error) {
	if found == nil {
		return nil, errors.New("the Method's Detect returned no result")
	}
	accepted := *found
	switch {
	case !r.opt.Levels:
		accepted.Levels = nil
	case len(found.Levels) == 0:
		accepted.Levels = [][]int64{found.Community}
	}
	if err := accepted.Check(r.pulled.Graph.Order()); err != nil {
		return nil, fmt.Errorf("the Detector's result: %w", err)
	}
	return &accepted, nil
}

// mustStartFresh reports whether the stored communities are a mixture of a fresh
// result and whatever it was to replace. To start from that would give neither.
func (r *run) mustStartFresh(ctx context.Context) bool {
	mixed := r.entry.Unfinished != nil && r.entry.Unfinished.Fresh && !r.supplied && r.previous.Community != nil
	if mixed {
		r.warnf(ctx, "the last run found the communities afresh but did not finish writing them, so this one starts afresh too")
	}
	return mixed
}
