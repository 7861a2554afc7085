package connector

import (
	"context"

	"github.com/commtag/commtag/connector/internal/pull"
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
	// Progress, if not nil, is told what share of the relationships has been
	// read, as a count of nodes. Calls do not overlap.
	Progress func(done, total int64)
	// ListEdges asks for the snapshot's EdgeTable, as the Selection's Via and Time do.
	// With a Query, a row's type is its column type.
	ListEdges bool
	// SimilarBy names more Properties, as the option By of package algo/prepare/similar does. Their embeddings
	// are packed as they arrive, in a form that only that package reads. [DB.PullNew] does not read them.
	SimilarBy []string
}

// Pull reads the selected graph: all of it, or it returns an error. A missing
// or repeated key is an error; an empty selection is not.
//
// Neo4j offers no consistent view across statements, so other clients may
// change the graph meanwhile. Nodes that they create may be missed. Nodes that
// they delete are left out, and so is any that inherits such a node's id.
func (db *DB) Pull(ctx context.Context, sel Selection, opt PullOptions) (*Snapshot, error) {
	if err := sel.Validate(); err != nil {
		return nil, err
	}
	pulled, err := pull.Graph(ctx, &db.client, pull.Selection(sel), pull.Options(opt))
	if err != nil {
		return nil, err
	}
	return newSnapshot(pulled), nil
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
	// EdgeTable holds the relationships one by one, if that was asked for.
	EdgeTable *graph.EdgeTable

	places pull.Places
}

func newSnapshot(s *pull.Snapshot) *Snapshot {
	return &Snapshot{s.Graph, Selection(s.Selection), s.Relationships, s.Properties, s.Warnings, s.EdgeTable, s.Places}
}

// ID returns the internal id that node v had when it was pulled. The database
// hands that id out again once the node is deleted.
func (s *Snapshot) ID(v int) int64 { return s.places.ID(v) }

// LabelSets describes the graph's nodes by their labels: each node has all the
// labels of one of the sets. These are the Selection's labels, each by itself,
// or where it has none, every combination that occurs.
func (s *Snapshot) LabelSets() [][]string { return s.places.LabelSets(s.Selection.Labels) }

// Seek returns the beginning of a statement, and its parameters ids, keys and
// kinds. It gives a row for each of the nodes that is still in the database,
// with the node as n and its position in nodes as i. It finds them by internal
// id, which is fastest, and passes over any whose label or key differs.
func (s *Snapshot) Seek(nodes []int) (cypher string, params map[string]any) {
	return s.places.Seek(nodes, s.Selection.Keyed())
}

// PropertyNames lists, sorted, the properties of a snapshot's nodes, and those
// of the selected relationships that lead from them to a selected label. It
// lists none of the latter for a Query.
func (db *DB) PropertyNames(ctx context.Context, s *Snapshot) (ofNodes, ofRelationships []string, err error) {
	return pull.PropertyNames(ctx, &db.client, pull.Selection(s.Selection), s.places)
}
