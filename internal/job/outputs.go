package job

import (
	"context"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"slices"
	"sync"

	"github.com/commtag/commtag/formats"
)

// An output is one file to write, or standard output.
type output struct {
	path     string
	kind     kind
	rawCells bool

	// mu lets an interruption remove the temporary file at once, whatever the
	// job is busy with, since the process may end before the job returns.
	mu      sync.Mutex
	file    *formats.Output
	unwatch func() bool
}

type outputs []*output

func outputName(path string) string {
	if path == stream {
		return "standard output"
	}
	return path
}

func (outs outputs) paths() []string {
	paths := []string{}
	for _, o := range outs {
		paths = append(paths, o.path)
	}
	return paths
}

func (outs outputs) needDocument() bool {
	return slices.ContainsFunc(outs, func(o *output) bool { return o.kind.whole })
}

// files leaves out standard output.
func (outs outputs) files() outputs {
	return slices.DeleteFunc(slices.Clone(outs), func(o *output) bool { return o.path == stream })
}

// create opens the files, so that one that cannot be written is found before the
// long work. The caller must call abort, whether or not it succeeds.
func (outs outputs) create(ctx context.Context, makeFolders bool) error {
	for _, o := range outs.files() {
		if makeFolders {
			if err := os.MkdirAll(filepath.Dir(o.path), 0o777); err != nil {
				return fmt.Errorf("cannot write %s: %w", o.path, err)
			}
		}
		file, err := formats.Create(o.path)
		if err != nil {
			return err
		}
		o.file = file
		o.unwatch = context.AfterFunc(ctx, o.abort)
	}
	return nil
}

// abort discards the files that were not committed.
func (outs outputs) abort() {
	for _, o := range outs {
		if o.file != nil {
			o.unwatch()
			o.abort()
		}
	}
}

// write fills every file before it commits any, so that a failure changes none
// of them. Standard output comes last, as its reader may stall or leave.
func (outs outputs) write(ctx context.Context, m *monitor, r *result, seconds *float64) error {
	for _, o := range outs.files() {
		if err := o.fill(ctx, m, o, r, seconds); err != nil {
			return err
		}
	}
	if err := ctx.Err(); err != nil {
		return err
	}
	for _, o := range outs.files() {
		if err := m.step("Saving "+o.path, seconds, func(progress) error { return o.commit() }); err != nil {
			return err
		}
	}
	for _, o := range outs {
		if o.path == stream {
			if m.Stdout == nil {
				return usagef("this job has no standard output; name a file instead of -")
			}
			m.Terminal = nil // A bar would run through the rows.
			return o.fill(ctx, m, m.Stdout, r, seconds)
		}
	}
	return nil
}

func (o *output) fill(ctx context.Context, m *monitor, w io.Writer, r *result, seconds *float64) error {
	var warnings []string
	err := m.step("Writing "+o.path, seconds, func(p progress) (err error) {
		warnings, err = o.kind.write(ctx, w, r, formats.WriteOptions{Format: o.kind.name, RawCells: o.rawCells, Progress: p})
		return err
	})
	if ctx.Err() != nil {
		return ctx.Err() // rather than the closed file that it caused
	}
	for _, warning := range warnings {
		m.warn(outputName(o.path) + ": " + warning)
	}
	return err
}

func (o *output) Write(p []byte) (int, error) {
	o.mu.Lock()
	defer o.mu.Unlock()
	return o.file.Write(p)
}

func (o *output) commit() error {
	o.mu.Lock()
	defer o.mu.Unlock()
	return o.file.Commit()
}

func (o *output) abort() {
	o.mu.Lock()
	defer o.mu.Unlock()
	o.file.Abort()
}
