package job

import (
	"context"
	"slices"

	"github.com/commtag/commtag/config"
	"github.com/commtag/commtag/writeback"
)

// An earlierResult is a previous node table. The zero value stands for none.
type earlierResult struct {
	communities []int64
	nextID      int64
	// vanished counts the rows whose nodes are no longer in the graph.
	vanished int
}

// previousPath is the job's previous table, or "" if it has none. A job of the
// config file may read its own output, which does not exist on its first run.
func previousPath(j config.Job) string {
	ownOutput := slices.ContainsFunc(j.Outputs, func(output string) bool { return samePath(output, j.Previous) })
	if j.Name != "" && ownOutput && isAbsent(j.Previous) {
		return ""
	}
	return j.Previous
}

func (m *monitor) readPrevious(ctx context.Context, j config.Job, in *input) (earlierResult, error) {
	path := previousPath(j)
	if path == "" {
		return earlierResult{}, nil
	}
	table, err := m.readTable(ctx, j, in, "--previous", path)
	if err != nil {
		return earlierResult{}, err
	}
	if len(table.Labels) > 0 {
		m.warn(inputName(path) + " names its communities by text, so the ids of this result stand for those names but do not repeat them")
	}
	return earlierResult{communities: table.Community, nextID: table.NextID, vanished: table.Unknown}, nil
}

func changesOf(c writeback.Changes, vanished int) *Changes {
	return &Changes{Changes: c, Vanished: vanished}
}
