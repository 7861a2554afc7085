package connector

import (
	"context"

	"github.com/commtag/commtag/connector/internal/pull"
)

// NewOptions tune [DB.PullNew].
//
// Deprecated: It is exported only for commtag's own packages. Use writeback.Options.OnlyNew.
type NewOptions struct {
	PullOptions
	// AllNodes reads every selected node, though not every relationship.
	AllNodes bool
	// Lone, if not nil, reports the values that were given to nodes without relationships.
	// A node that has such a value to itself counts as new once it has a relationship.
	Lone func(value int64) bool
	// ViaMax is the most members that a thing may have and still count. Zero means no limit.
	ViaMax int
	// Around, if not nil, holds the internal ids of the nodes whose surroundings to read, with no scan.
	// The property is then ignored, and New and Sizes stay empty.
	Around []int64
}

// Surroundings are the selected nodes that lack a property, and what lies round them.
//
// Deprecated: It is exported only for commtag's own packages. Use writeback.Options.OnlyNew.
type Surroundings struct {
	// Snapshot holds the new nodes with all their edges, their neighbours, and the
	// edges among those, except between two hubs. It also holds at least one node
	// that has the property, if there is any.
	*Snapshot
	// New lists the new nodes, in ascending order.
	New []int
	// Sizes counts all selected nodes by their value of the property, where that is an integer.
	Sizes map[int64]int
}

// PullNew finds the selected nodes that lack the property in one scan of the nodes,
// and reads only their surroundings. A Selection with a Query cannot be restricted
// in that way, and is read whole.
//
// Deprecated: It is exported only for commtag's own packages. Use writeback.Options.OnlyNew.
func (db *DB) PullNew(ctx context.Context, sel Selection, property string, opt NewOptions) (*Surroundings, error) {
	if err := sel.Validate(); err != nil {
		return nil, err
	}
	search := pull.Search{Property: property, Lone: opt.Lone, AllNodes: opt.AllNodes, ViaMax: opt.ViaMax, Around: opt.Around}
	pulled, sizes, err := pull.Surroundings(ctx, &db.client, pull.Selection(sel), pull.Options(opt.PullOptions), search)
	if err != nil {
		return nil, err
	}
	around := &Surroundings{Snapshot: newSnapshot(pulled), Sizes: sizes}
	isRelated := func(v int) bool { return pulled.Graph.Degree(v) > 0 }
	if pulled.EdgeTable != nil {
		named := pulled.EdgeTable.Names(pulled.Graph.Order())
		isRelated = func(v int) bool { return named[v] }
	}
	for v, value := range pulled.Properties[property] {
		if value == nil || isRelated(v) && search.WasLone(value, sizes) {
			around.New = append(around.New, v)
		}
	}
	return around, nil
}
