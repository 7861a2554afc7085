package graph

import (
	"cmp"
	"context"
	"fmt"
	"math/big"
	"strconv"
	"strings"
)

// WeightOptions say where the weights of a Document's edges are.
type WeightOptions struct {
	// Weight names the edge attribute that holds them. Empty means "weight",
	// which edges need not have; any other must be on at least one edge.
	Weight string
	// Unweighted ignores all weights.
	Unweighted bool
}

// Graph returns the undirected simple graph of d, by the rules of [Builder].
// A weight is a number, a boolean (1 or 0) or text that spells a number; nil
// and blank text are no weight.
func (d *Document) Graph(ctx context.Context, opt WeightOptions) (*Graph, error) {
	var b Builder
	for v, node := range d.Nodes {
		if b.Node(ParseKey(node.Name)) != v {
			return nil, fmt.Errorf("two nodes have the name %q", node.Name)
		}
	}
	name, found := cmp.Or(opt.Weight, "weight"), false
	for i, e := range d.Edges {
		if i%(1<<16) == 0 && ctx.Err() != nil {
			return nil, ctx.Err()
		}
		if min(e.Source, e.Target) < 0 || max(e.Source, e.Target) >= len(d.Nodes) {
			return nil, fmt.Errorf("edge %d joins nodes %d and %d, but there are %d nodes", i, e.Source, e.Target, len(d.Nodes))
		}
		value, _ := e.Attrs.Get(name)
		if opt.Unweighted || isBlank(value) {
			b.AddEdge(e.Source, e.Target)
			continue
		}
		weight, ok := asNumber(value)
		if !ok {
			return nil, fmt.Errorf("the edge between %q and %q has the %s %q, which is not a number",
				d.Nodes[e.Source].Name, d.Nodes[e.Target].Name, name, fmt.Sprint(value))
		}
		if err := b.AddWeightedEdge(e.Source, e.Target, weight); err != nil {
			return nil, err
		}
		found = true
	}
	if !found && !opt.Unweighted && name != "weight" && len(d.Edges) > 0 {
		return nil, fmt.Errorf("no edge has the attribute %q to take weights from", name)
	}
	return b.Build(ctx, BuildOptions{})
}

func isBlank(value any) bool {
	text, isText := value.(string)
	return value == nil || isText && strings.TrimSpace(text) == ""
}

func asNumber(value any) (float64, bool) {
	switch x := value.(type) {
	case float64:
		return x, true
	case int64:
		return float64(x), true
	case *big.Int:
		f, _ := x.Float64()
		return f, true
	case bool:
		if x {
			return 1, true
		}
		return 0, true
	case string:
		f, err := strconv.ParseFloat(strings.TrimSpace(x), 64)
		return f, err == nil
	}
	return 0, false
}

// SetTags stores the tags of g's nodes on the nodes of d that have the same
// names, as the attributes community, bridge and bridgeTo. Earlier values are
// replaced, or removed where tags has none. If g lacks one of d's nodes, that
// is an error and d is unchanged.
func (d *Document) SetTags(g *Graph, tags Tags) error {
	places := make([]int, len(d.Nodes))
	for i, node := range d.Nodes {
		v, ok := g.Find(ParseKey(node.Name))
		if !ok || v >= len(tags.Community) {
			return fmt.Errorf("there are no tags for the node %q", node.Name)
		}
		places[i] = v
	}
	for i, v := range places {
		attrs := &d.Nodes[i].Attrs
		if tags.Community[v] == NoCommunity {
			attrs.Delete("community")
		} else {
			attrs.Set("community", tags.Community[v])
		}
		attrs.Set("bridge", v < len(tags.Bridge) && tags.Bridge[v])
		if v >= len(tags.BridgeTo) || len(tags.BridgeTo[v]) == 0 {
			attrs.Delete("bridgeTo")
			continue
		}
		others := make([]any, len(tags.BridgeTo[v]))
		for j, c := range tags.BridgeTo[v] {
			others[j] = c
		}
		attrs.Set("bridgeTo", others)
	}
	return nil
}
