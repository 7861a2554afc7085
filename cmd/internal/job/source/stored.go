package source

import (
	"context"
	"fmt"
	"slices"
	"strconv"

	"github.com/commtag/commtag/config"
	"github.com/commtag/commtag/formats"
	"github.com/commtag/commtag/internal/collect/lists"
	"github.com/commtag/commtag/internal/remedy"
	"github.com/commtag/commtag/internal/value/column"
)

// tagsBeside names the attributes in which we store the other tags beside a community attribute.
func tagsBeside(community string) []string {
	return lists.Map(column.OfNodes(column.Tags{}), func(c column.Column) string { return column.Beside(community, c.Name) })
}

// NamesTable reports whether the job's Communities are a file rather than an attribute.
func NamesTable(j config.Job) bool { return namesFile(j.Communities) }

// StoredTags reads all that the job's Communities, a table or an attribute, hold of a result.
// Their Bridge is nil if they do not say which nodes are bridges. It is no error if no node has the attribute.
func (in *Input) StoredTags(ctx context.Context) (*formats.Table, error) {
	name := in.reader.job.Communities
	if namesFile(name) {
		table, err := in.Communities(ctx, remedy.Communities, name)
		if err == nil && !table.HasBridges && !table.Overlapping {
			table.Bridge, table.BridgeTo = nil, nil
		}
		return table, err
	}
	beside := func(tag string) []any {
		values := in.values[column.Beside(name, tag)]
		if !slices.ContainsFunc(values, func(value any) bool { return value != nil }) {
			return nil
		}
		return values
	}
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
	if table.Levels = levelsIn(beside(column.Levels)); table.Level() < 0 {
		table.Levels = nil // They are left from another run, or are something else.
	}
	if scores := beside(column.BridgeScore); scores != nil {
		table.BridgeScore = column.Floats(scores)
	}
	if shares := beside(column.InnerShare); shares != nil {
		table.InnerShare = column.Floats(shares)
	}
	return table, nil
}

// isTrue also takes what stands for true in a format without booleans.
func isTrue(value any) bool {
	truth, _ := strconv.ParseBool(fmt.Sprint(value))
	return truth
}
