package lasting

import (
	"context"
	"slices"

	"github.com/commtag/commtag/algo"
	"github.com/commtag/commtag/graph"
)

// findBridges applies the task's bridge rule to the surroundings.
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

// bridgeOptions falls back on the usual rule where the task's needs the algorithm to have run.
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
