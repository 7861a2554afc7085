package writeback

import (
	"context"
	"slices"
	"time"

	"github.com/commtag/commtag/algo"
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
	p := &placement{g: around.Graph, opt: m.Options, added: around.New, sizes: around.Sizes, total: tagged + len(around.New)}
	if p.tags = r.validStoredTags(); p.tags.Community == nil || r.opt.Levels && p.tags.Levels == nil {
		return remedy.Errorf("the nodes that were read hold no valid tags to add to; run once without %s", remedy.OnlyNew)
	}
	nextID := r.record.NextID
	p.newID = func() int64 {
		for r.foreign.ids.Contain(nextID) || p.sizes[nextID] > 0 {
			nextID++
		}
		nextID++
		return nextID - 1
	}
	if len(p.added) > 0 {
		if p.opt, err = m.steered(ctx, r.pulled); err != nil {
			return err
		}
		if err := p.place(ctx); err != nil {
			return err
		}
	}
	found := &NewNodes{Nodes: p.added, NewCommunities: len(p.isNew), Selected: p.total, BridgeRule: p.bridgeOptions().Rule, Pulled: r.pulled}
	for _, size := range p.sizes {
		found.Communities, found.Largest = found.Communities+1, max(found.Largest, size)
	}
	if err := r.opt.guards().CheckLargest(found.Largest, found.Selected); err != nil {
		return err
	}
	r.report.NewNodes, r.report.Unchanged = found, tagged
	start := time.Now()
	err = r.storeNew(ctx, p.tags, p.added, tagged, nextID)
	r.report.WriteTime = time.Since(start)
	return err
}

// validStoredTags is storedTags with no community for a node whose levels are incomplete.
func (r *run) validStoredTags() graph.Tags {
	tags := r.storedTags()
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

// steered returns the options with what Steer adds.
func (m Method) steered(ctx context.Context, pulled *connector.Snapshot) (opt algo.Options, err error) {
	if opt = m.Options; m.Steer != nil {
		if opt, err = m.Steer(ctx, pulled, opt); err != nil {
			return opt, err
		}
	}
	for _, values := range [][]string{opt.Fixed, opt.Groups} {
		if n := pulled.Graph.Order(); values != nil && len(values) != n {
			return opt, remedy.Errorf("%s and %s need a value for each of the %d nodes that were pulled, not %d", remedy.Fixed, remedy.GroupBy, n, len(values))
		}
	}
	return opt, nil
}

// findBridges applies the job's bridge rule to the surroundings.
func (p *placement) findBridges(ctx context.Context) error {
	community := slices.Clone(p.tags.Community)
	for v, id := range community {
		if id == graph.NoCommunity { // such a node has no edge that counts
			community[v] = 0
		}
	}
	found, err := algo.FindBridges(ctx, p.g, community, p.bridgeOptions())
	p.tags.Bridge, p.tags.BridgeTo = found.Bridge, found.BridgeTo
	return err
}

// bridgeOptions falls back on the usual rule where the job's needs the algorithm to have run.
func (p *placement) bridgeOptions() algo.BridgeOptions {
	rules := algo.BridgeRules()
	name := p.opt.Bridges
	if name == "" && p.opt.Algorithm == "ane" {
		name = "energy"
	}
	rule := rules[0]
	if i := slices.IndexFunc(rules, func(rule algo.Info) bool { return rule.Name == name }); i >= 0 && name != "overlap" {
		rule = rules[i]
	}
	opt := algo.BridgeOptions{Rule: rule.Name, Params: map[string]string{}, Threads: p.opt.Threads}
	for _, param := range rule.Params {
		if value, given := p.opt.BridgeParams[param.Name]; given {
			opt.Params[param.Name] = value
		}
	}
	return opt
}
