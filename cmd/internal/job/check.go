package job

import (
	"context"

	"github.com/commtag/commtag/cmd/internal/job/monitor"
	"github.com/commtag/commtag/cmd/internal/job/source"
	"github.com/commtag/commtag/cmd/internal/spark"
	"github.com/commtag/commtag/config"
	"github.com/commtag/commtag/writeback"
)

// Check returns the error that Run would return before its detection, and changes
// nothing. It reads a file source whole, but only the nodes of a database.
func Check(ctx context.Context, j config.Job, env monitor.Env) error {
	if j.Spark.URI != "" {
		return withSpark(j, monitor.New(env), func(opt spark.Options) error { return spark.Check(ctx, opt) })
	}
	outs, err := planRun(j)
	if err != nil {
		return err
	}
	if err := outs.Check(ctx, j.Name != ""); err != nil {
		return err
	}

	m := monitor.New(env)
	src, err := source.Open(ctx, j, m)
	if err != nil {
		return err
	}
	defer src.Close()
	if db, ok := src.(*source.Database); ok && j.Write != nil {
		if err := writeback.Check(ctx, db.DB, db.Selection, writeOptions(j, db)); err != nil {
			return err
		}
		if j.Truth+j.Previous+j.Restore+j.Fixed+j.GroupBy == "" && len(j.Similar.By) == 0 {
			return nil
		}
	}
	in, err := src.Graph(ctx, source.Needs{NodesOnly: true}, nil)
	if err != nil {
		return err
	}
	if err := in.Prepare(ctx); err != nil {
		return err
	}
	if _, err := in.Previous(ctx); err != nil {
		return err
	}
	if _, err := in.Restored(ctx); err != nil {
		return err
	}
	if _, err := in.Steer(ctx, j.Detect); err != nil {
		return err
	}
	_, err = in.Truth(ctx)
	return err
}
