package source

import (
	"context"
	"fmt"
	"strconv"

	"github.com/commtag/commtag/config"
	"github.com/commtag/commtag/formats"
	"github.com/commtag/commtag/internal/collect/lists"
	"github.com/commtag/commtag/internal/remedy"
	"github.com/commtag/commtag/internal/value/column"
)

// NamesTable reports whether the job's Communities are a file rather than an attribute.
func NamesTable(j config.Job) bool { return namesFile(j.Communities) }

// StoredTags reads all that the job's Communities, a table or an attribute, hold of a result.
// Their Bridge is nil if they do not say which nodes are bridges. It is no error if no node has the attribute.
func (in *Input) StoredTags(ctx context.Context) (*formats.Table, error) {
	name := in.job.Communities
	if namesFile(name) {
		table, err := in.Communities(ctx, remedy.Communities, name)
		return withStatedBridges(table), err
	}
	beside := func(tag string) []any { return in.valuesOf(column.Beside(name, tag)) }
	communities := beside(column.Community)
	if communities == nil {
		communities = make([]any, in.Graph.Order())
	}
	table, err := formats.TableOf(communities)
	if err != nil {
		return nil, remedy.Errorf("%s: %w", remedy.Communities.To(name), err)
	}
	table.Bridge, table.BridgeTo = nil, nil
	if marks := beside(column.Bridge); marks != nil {
		table.Bridge = lists.Map(marks, isTrue)
	}
	if others := beside(column.BridgeTo); others != nil {
		table.BridgeTo = lists.Map(others, integersIn)
	}
	in.addLevels(table, name)
	if scores := beside(column.BridgeScore); scores != nil {
		table.BridgeScore = column.Floats(scores)
	}
	if shares := beside(column.InnerShare); shares != nil {
		table.InnerShare = column.Floats(shares)
	}
	return table, nil
}

// withStatedBridges leaves Bridge nil in a table that does not say which nodes are bridges. The table may be nil.
func withStatedBridges(table *formats.Table) *formats.Table {
	if table != nil && !table.HasBridges && !table.Overlapping {
		table.Bridge, table.BridgeTo = nil, nil
	}
	return table
}

// isTrue also takes what stands for true in a format without booleans.
func isTrue(value any) bool {
	truth, _ := strconv.ParseBool(fmt.Sprint(value))
	return truth
}

// Restored reads the table that the job restores. It returns nil if the job names none.
// Its Bridge is nil if it does not say which nodes are bridges.
func (in *Input) Restored(ctx context.Context) (*formats.Table, error) {
	path, opt := in.job.Restore, in.job.Table
	if path == "" {
		return nil, nil
	}
	opt.Exact = true
	table, err := in.readTable(ctx, remedy.Restore, path, opt)
	if err != nil {
		return nil, err
	}
	// The database knows the ids that it gave out itself, so a record that cannot be read is no loss.
	beside, _ := readSidecar(path)
	table.NextID = max(table.NextID, beside.NextID)
	return withStatedBridges(table), nil
}
