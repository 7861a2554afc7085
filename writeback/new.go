package writeback

import (
	"context"
	"slices"
	"time"

	"github.com/commtag/commtag/algo/lasting"
	"github.com/commtag/commtag/connector"
	"github.com/commtag/commtag/graph"
	"github.com/commtag/commtag/internal/remedy"
)

// NewNodes says what a run with Options.OnlyNew found.
type NewNodes struct {
	// Nodes are the positions of the new nodes in the report's Tags, ascending. Only
	// their bridge tags hold, since the others' edges are not all read.
	Nodes []int
	// NewCommunities counts the communities that they formed.
	NewCommunities int
	// Selected, Communities and Largest describe the whole selection afterwards: its
	// nodes, its communities, and the size of the largest.
	Selected, Communities, Largest int
	// BridgeRule names the rule that judged them.
	BridgeRule string
	// Pulled holds their surroundings.
	Pulled *connector.Snapshot
}

// tagNew adds the new nodes to the stored result, or reports that a full run is due.
func (r *run) tagNew(ctx context.Context, m Method) (done bool, err error) {
	if can, err := r.canAddOnly(ctx); err != nil || !can {
		return false, err
	}
	opt := connector.NewOptions{PullOptions: r.pullOptions()}
	// A fixed value binds nodes however far apart, and groups that are no property are given for all nodes.
	groups := r.settings["group_by"]
	opt.AllNodes = r.settings["fixed"] != "" || groups != "" && !slices.Contains(opt.Properties, groups)
	around, err := r.db.PullNew(ctx, r.sel, r.property, opt)
	if err != nil {
		return false, err
	}
	tagged := 0
	for _, size := range around.Sizes {
		tagged += size
	}
	if tagged == 0 {
		return false, nil
	}
	r.pulled = around.Snapshot
	r.warnings = append(r.warnings, r.pulled.Warnings...)
	if r.sel.Query != "" {
		r.warnf(ctx, "%s cannot restrict %s, so it has read all its rows; to read only the new nodes' surroundings, select with %s, %s and %s",
			remedy.OnlyNew, remedy.Query, remedy.Label, remedy.Type, remedy.Where)
	}
	if err := r.checkOtherTaggings(ctx); err != nil {
		return false, err
	}
	if err := r.checkForeign(ctx, false); err != nil {
		return false, err
	}
	if err := r.checkLoss(ctx, tagged); err != nil {
		return false, err
	}
	r.report.ReadTime = time.Since(r.started)
	return true, r.placeAndStore(ctx, m, around, tagged)
}

func (r *run) placeAndStore(ctx context.Context, m Method, around *connector.Surroundings, tagged int) (err error) {
	stored := r.validStoredTags()
	if stored.Community == nil || r.opt.Levels && stored.Levels == nil {
		return remedy.Errorf("the nodes that were read hold no valid tags to add to; run once without %s", remedy.OnlyNew)
	}
	task := r.newTask(m)
	if m.Steer != nil && len(around.New) > 0 {
		if task.Options, err = m.Steer(ctx, r.pulled, task.Options); err != nil {
			return err
		}
	}
	if m.Prepare != nil && len(around.New) > 0 {
		if err := m.Prepare(ctx, r.pulled, &task); err != nil {
			return err
		}
	}
	if task.Earlier != nil {
		return errOnlyNewTakesNoPrevious
	}
	task.Earlier = &lasting.Earlier{Tags: stored, NextID: r.record.NextID, Record: r.entry.Record}
	placed, err := lasting.PlaceNew(ctx, task, lasting.NewNodes{Nodes: around.New, Sizes: around.Sizes, Taken: r.foreign.ids.Contain})
	if err != nil {
		return err
	}
	r.report.Tags, r.report.NextID, r.report.Record, r.report.Unchanged = placed.Tags, placed.NextID, placed.Record, tagged
	r.report.NewNodes = &NewNodes{
		Nodes: around.New, NewCommunities: placed.Born, BridgeRule: placed.BridgeRule, Pulled: r.pulled,
		Selected: placed.Nodes, Communities: placed.Communities, Largest: placed.Largest,
	}
	r.warnOfUnscored(ctx, around.New)
	start := time.Now()
	err = r.storeNew(ctx, around.New, tagged)
	r.report.WriteTime = time.Since(start)
	return err
}

// validStoredTags is storedTags with no community for a node whose levels are incomplete.
func (r *run) validStoredTags() graph.Tags {
	tags := r.storedTags()
	if !r.opt.Levels {
		tags.Levels = nil
	}
	for v := range tags.Community {
		if slices.ContainsFunc(tags.Levels, func(level []int64) bool { return level[v] == graph.NoCommunity }) {
			tags.Community[v] = graph.NoCommunity
			for _, level := range tags.Levels {
				level[v] = graph.NoCommunity
			}
		}
	}
	return tags
}
