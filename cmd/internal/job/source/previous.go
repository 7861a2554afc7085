package source

import (
	"context"
	"slices"

	"github.com/commtag/commtag/cmd/internal/job/paths"
	"github.com/commtag/commtag/config"
	"github.com/commtag/commtag/graph"
	"github.com/commtag/commtag/internal/remedy"
)

// An Earlier is a previous node table. The zero value stands for none.
type Earlier struct {
	// Tags hold its communities, and its levels if it has any.
	graph.Tags
	NextID int64
	// Vanished counts the rows whose nodes are no longer in the graph.
	Vanished int
	// VanishedFrom lists the communities that they were in.
	VanishedFrom []int64
}

// PreviousPath is the job's previous table, or "" if it has none. A job of the
// config file may read its own output, which does not exist on its first run.
func PreviousPath(j config.Job) string {
	ownOutput := slices.ContainsFunc(j.Outputs, func(output string) bool { return paths.Same(output, j.Previous) })
	if j.Name != "" && ownOutput && paths.IsAbsent(j.Previous) {
		return ""
	}
	return j.Previous
}

// Previous reads the job's previous table, if it has one.
func (in *Input) Previous(ctx context.Context) (Earlier, error) {
	path := PreviousPath(in.reader.job)
	if path == "" {
		return Earlier{}, nil
	}
	table, err := in.readTable(ctx, remedy.Previous, path, in.reader.job.Table)
	if err != nil {
		return Earlier{}, err
	}
	if len(table.Labels) > 0 {
		in.reader.Warn(paths.InputName(path) + " names its communities by text, so the ids of this result stand for those names but do not repeat them")
	}
	return Earlier{
		Tags: graph.Tags{Community: table.Community, Levels: table.Levels}, NextID: table.NextID,
		Vanished: table.Unknown, VanishedFrom: table.UnknownIn,
	}, nil
}
