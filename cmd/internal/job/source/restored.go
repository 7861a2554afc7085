package source

import (
	"context"

	"github.com/commtag/commtag/formats"
	"github.com/commtag/commtag/internal/remedy"
)

// Restored reads the table that the job restores. It returns nil if the job names none.
func (in *Input) Restored(ctx context.Context) (*formats.Table, error) {
	path, opt := in.reader.job.Restore, in.reader.job.Table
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
	return table, nil
}
