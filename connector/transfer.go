package connector

import (
	"context"
	"errors"

	"github.com/commtag/commtag/connector/internal/pull"
	"github.com/commtag/commtag/connector/internal/transfer"
	"github.com/commtag/commtag/graph"
)

// ImportOptions say where [DB.Import] puts a graph.
type ImportOptions struct {
	// Label is the nodes' label. Empty means "Node".
	Label string
	// Type is the relationships' type. Empty means "LINK".
	Type string
	// Key is the property that holds the nodes' names. Empty means "id", or the
	// label's uniquely constrained property if the nodes are named by that and
	// merging on "id" would break the constraint.
	Key string
	// KeepLabels restores the labels, relationship types, dates and points of a
	// graph from [DB.Export] or from APOC. Label and Type are then only for what
	// has none. Each node is merged on one of its labels, and if Key is empty, on
	// the property that named it.
	KeepLabels bool
	// Progress, if not nil, is told how many nodes and edges are done.
	Progress func(done, total int64)
}

// Validate reports all that is wrong with o, without connecting.
func (o ImportOptions) Validate() error {
	full := transfer.ImportOptions(o).WithDefaults()
	return Selection{Labels: []string{full.Label}, Types: []string{full.Type}, Key: o.Key}.Validate()
}

// An ImportReport says what [DB.Import] did.
type ImportReport struct {
	// Label, Type and Key are the names that were used. With KeepLabels each
	// lists all of them, separated by ", ".
	Label, Type, Key string
	// NodesCreated and RelationshipsCreated count what the database lacked.
	NodesCreated, RelationshipsCreated int
	// Warnings say what could not be stored as it was.
	Warnings []string
}

// Import merges doc into the database, so that loading it again adds nothing.
//
// A node is the one whose key has its name. Names are stored as integers if all
// of them are. Unless the key is indexed already, Import gives a label without
// nodes a uniqueness constraint, and any other a plain index.
//
// Each edge is one relationship, parallel edges too. It is taken to be there
// already if its nodes have a relationship of the type, in either direction if
// doc is undirected, that no other edge accounts for.
//
// Attributes are set as properties, after [graph.Document.Normalized], and no
// property is removed. A value that Neo4j cannot hold, such as a nested one, is
// stored as JSON text. An attribute that has the key's name but other values is
// stored under another name.
//
// Import commits in batches. After a failure, a second call finishes the work.
// It waits for any other Import into the same database.
func (db *DB) Import(ctx context.Context, doc *graph.Document, opt ImportOptions) (*ImportReport, error) {
	doc, err := transfer.Storable(doc)
	if err := errors.Join(opt.Validate(), err); err != nil {
		return nil, err
	}
	report, err := transfer.Import(ctx, &db.client, doc, transfer.ImportOptions(opt))
	return (*ImportReport)(report), err
}

// ExportOptions tune [DB.Export].
type ExportOptions struct {
	// MaxNodes and MaxEdges refuse a larger graph, as in PullOptions.
	MaxNodes, MaxEdges int64
	// Restorable adds what ImportOptions.KeepLabels needs, as attributes of the
	// graph: the labels and the type where all share them, and which properties
	// hold dates, points and the like.
	Restorable bool
	// Progress, if not nil, is told how far the reading has come, in steps of
	// which each node has two.
	Progress func(done, total int64)
}

// Export reads the selected graph with all its properties, as a directed
// document. Nodes have the names and the order that [DB.Pull] gives them, and
// attributes are sorted by name. The property "id" is left out where it only
// repeats the name, so that Export undoes [DB.Import].
//
// If the nodes differ in their labels, the attribute "labels" lists them; if
// the relationships differ in type, "type" names it. With Selection.Query each
// row is an edge, whose attributes are the columns besides source and target.
//
// Dates, times and durations become ISO 8601 text, points well-known text and
// byte arrays base64. A warning names those properties.
func (db *DB) Export(ctx context.Context, sel Selection, opt ExportOptions) (doc *graph.Document, warnings []string, err error) {
	if err := sel.Validate(); err != nil {
		return nil, nil, err
	}
	return transfer.Export(ctx, &db.client, pull.Selection(sel), transfer.ExportOptions(opt))
}
