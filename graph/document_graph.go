package graph

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"

	"github.com/commtag/commtag/internal/value/column"
	"github.com/commtag/commtag/internal/value/weight"
)

// WeightOptions say where the weights of a Document's edges are.
type WeightOptions struct {
	// Weight names the edge attribute that holds them. Empty means "weight",
	// which edges need not have; any other must be on at least one edge.
	Weight string
	// Unweighted ignores all weights.
	Unweighted bool
	// CountRepeats makes parallel edges add up even where none has a weight.
	CountRepeats bool
}

// Graph returns the undirected simple graph of d, by the rules of [Builder].
// A weight is a number, a boolean (1 or 0) or text that spells a number; nil
// and blank text are no weight.
func (d *Document) Graph(ctx context.Context, opt WeightOptions) (*Graph, error) {
	b, err := d.check()
	if err != nil {
		return nil, err
	}
	var z normalizer
	name, found := cmp.Or(opt.Weight, weight.Name), false
	for i, e := range d.Edges {
		if i%(1<<16) == 0 && ctx.Err() != nil {
			return nil, ctx.Err()
		}
		var value any
		if !opt.Unweighted {
			value, _ = e.Attrs.Get(name)
		}
		if value, _, err = z.value(value, 0); err != nil {
			return nil, fmt.Errorf("%s: the attribute %q: %w", d.describe(e), name, err)
		}
		switch w, present, ok := weight.Of(value); {
		case !present:
			b.AddEdge(e.Source, e.Target)
		case !ok:
			return nil, fmt.Errorf("%s has the %s %q, which is not a number", d.describe(e), name, fmt.Sprint(value))
		default:
			if err := b.AddWeightedEdge(e.Source, e.Target, w); err != nil {
				return nil, err
			}
			found = true
		}
	}
	if !found && !opt.Unweighted && name != weight.Name && len(d.Edges) > 0 {
		return nil, fmt.Errorf("no edge has the attribute %q to take weights from", name)
	}
	return b.Build(ctx, BuildOptions{CountRepeats: opt.CountRepeats})
}

// SetTags stores the tags of g's nodes on the nodes of d that have the same
// names, as the attributes community, bridge and bridgeTo. Earlier values are
// replaced, or removed where tags has none. Levels, if there are any, are stored
// as the list communities. If g lacks one of d's nodes, that
// is an error and d is unchanged.
func (d *Document) SetTags(g *Graph, tags Tags) error {
	if d == nil || g == nil {
		return errors.New("the document or the graph is nil")
	}
	if err := tags.Check(g.Order()); err != nil {
		return err
	}
	places := make([]int, len(d.Nodes))
	for i, node := range d.Nodes {
		v, ok := g.Find(ParseKey(node.Name))
		if !ok {
			return fmt.Errorf("there are no tags for the node %q", node.Name)
		}
		places[i] = v
	}
	columns := column.Present(column.OfNodes(column.Tags(tags)))
	for i, v := range places {
		attrs := &d.Nodes[i].Attrs
		*attrs = slices.Clone(*attrs) // nodes that were built by hand may share one list
		for _, c := range columns {
			if value := c.Value(v); value != nil {
				attrs.Set(c.Name, value)
			} else {
				attrs.Delete(c.Name)
			}
		}
	}
	return nil
}
