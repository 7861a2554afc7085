package connector

import (
	"context"
	"errors"

	"github.com/commtag/commtag/graph"
)

// PullOptions tune [DB.Pull].
type PullOptions struct {
	// Properties names node properties to fetch along with the keys.
	Properties []string
	// NodesOnly leaves out the relationships. That is enough to check a
	// Selection and its keys.
	NodesOnly bool
	// InternalIDs names the nodes by their internal ids, whatever keys they have.
	InternalIDs bool
	// MaxNodes and MaxEdges refuse a larger graph. Zero means 100 million
	// nodes and 2 billion relationships.
	MaxNodes, MaxEdges int64
	// Connections is the most statements to run at once. Zero means 4.
	Connections int
	// Threads is the most threads with which to build the graph. Zero means all cores.
	Threads int
	// Progress, if not nil, is told for how many nodes the relationships have
	// been read. Calls do not overlap.
	Progress func(done, total int64)
}

// A Snapshot is a pulled graph, and knows where its nodes are in the database.
type Snapshot struct {
	// Graph is the graph. Its keys are the nodes' names.
	Graph *graph.Graph
	// Selection is what was pulled, as [DB.Resolve] completed it.
	Selection Selection
	// Relationships counts the edges as the database holds them, with parallel
	// ones and self-loops.
	Relationships int64
	// Properties holds the values of PullOptions.Properties, by name and then
	// by node. A value that a node lacks is nil.
	Properties map[string][]any
	// Warnings are for the user.
	Warnings []string
}

// Pull reads the selected graph.
func (db *DB) Pull(ctx context.Context, sel Selection, opt PullOptions) (*Snapshot, error) {
	return nil, errors.ErrUnsupported
}

// Resolve checks sel against the database and completes its keys.
func (db *DB) Resolve(ctx context.Context, sel Selection) (Selection, error) {
	return sel, errors.ErrUnsupported
}
