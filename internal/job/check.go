package job

import (
	"context"
	"path/filepath"
	"slices"

	"github.com/commtag/commtag/config"
	"github.com/commtag/commtag/writeback"
)

// Check returns the error that Run would return before its detection, and changes
// nothing. It reads a file source whole, but only the nodes of a database.
func Check(ctx context.Context, j config.Job, env Env) error {
	outs, err := prepare(j)
	if err != nil {
		return err
	}
	if j.Name != "" { // Run makes the folders of such a job.
		outs = slices.DeleteFunc(outs, func(o *output) bool { return isAbsent(filepath.Dir(o.path)) })
	}
	err = outs.create(ctx, false)
	outs.abort()
	if err != nil {
		return err
	}

	m := newMonitor(env)
	src, err := openSource(ctx, j, m)
	if err != nil {
		return err
	}
	defer src.close()
	if db, ok := src.(*databaseSource); ok && j.Write != nil {
		if err := writeback.Check(ctx, db.db, db.selection, db.writeOptions()); err != nil {
			return err
		}
		if j.Truth == "" && j.Previous == "" {
			return nil
		}
	}
	in, err := src.graph(ctx, needs{attributes: attributesOf(j.Truth), nodesOnly: true}, nil)
	if err != nil {
		return err
	}
	if _, err := m.readPrevious(ctx, j, in); err != nil {
		return err
	}
	_, err = m.readTruth(ctx, j, in)
	return err
}
