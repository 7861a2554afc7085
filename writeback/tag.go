// Package writeback stores communities and bridge nodes on the nodes of a
// Neo4j database.
//
// [Tag] pulls a graph, has the caller detect its communities, gives them the
// ids that they had before, and writes the values that differ. [Untag] removes
// them again. For each community property, a job record in the database holds
// the lock, the next unused id, and which values are commtag's to overwrite.
//
// [MatchIDs], which makes ids last, also works without a database.
package writeback

import (
	"context"
	"errors"
	"time"

	"github.com/commtag/commtag/connector"
	"github.com/commtag/commtag/graph"
)

// A Detector finds the tags of a pulled graph. previous holds each node's
// stored community or graph.NoCommunity, and is nil if no node has one.
type Detector func(ctx context.Context, pulled *connector.Snapshot, previous []int64) (graph.Tags, error)

// A Report says what [Tag] did, or in a dry run what it would do.
type Report struct {
	// Tags are the detected tags with their lasting ids.
	Tags graph.Tags
	// Changes say how they differ from the stored ones.
	Changes Changes
	// Written, Unchanged and Missing count the nodes that got new values, that
	// had the right ones, and that were gone when their turn came.
	Written, Unchanged, Missing int
	// Cleared counts the nodes that lost their tags to Options.ClearStale.
	Cleared int
	// ReadTime is the time taken before the detection, and WriteTime after it.
	ReadTime, WriteTime time.Duration
	// Warnings are for the user, beside those of the snapshot.
	Warnings []string
}

// Tag takes the lock, pulls sel, calls detect and stores the result.
func Tag(ctx context.Context, db *connector.DB, sel connector.Selection, detect Detector, opt Options) (*Report, error) {
	return nil, errors.ErrUnsupported
}

// Check returns the error that Tag would return before its detection.
func Check(ctx context.Context, db *connector.DB, sel connector.Selection, opt Options) error {
	return errors.ErrUnsupported
}

// An UntagReport says what [Untag] did, or in a dry run what it would do.
type UntagReport struct {
	// Properties are those that the job record names.
	Properties []string
	// Nodes counts the nodes that lost any of them.
	Nodes int
	// RecordRemoved says that no tag is left, and so the job record is gone.
	RecordRemoved bool
	// Warnings are for the user.
	Warnings []string
}

// Untag removes the tags from the nodes with any of the labels.
func Untag(ctx context.Context, db *connector.DB, labels []string, opt Options) (*UntagReport, error) {
	return nil, errors.ErrUnsupported
}
