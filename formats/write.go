package formats

import (
	"bufio"
	"context"
	"errors"
	"fmt"
	"io"

	"github.com/commtag/commtag/formats/internal/loss"
	"github.com/commtag/commtag/graph"
)

// WriteOptions say how to write a graph or a node table.
type WriteOptions struct {
	// Format is the name of one of [Formats]; a node table takes "csv" or "tsv".
	// Empty means "csv".
	Format string
	// RawCells leaves out the ' that otherwise goes before a CSV or TSV cell
	// that a spreadsheet would run as a formula.
	RawCells bool
	// Progress, if not nil, is told of the bytes written. Their total is 0: unknown.
	Progress func(done, total int64)
}

// WriteDocument writes d. What it writes reads back as d, but for what the
// warnings say the format cannot hold.
func WriteDocument(ctx context.Context, w io.Writer, d *graph.Document, opt WriteOptions) (warnings []string, err error) {
	c, err := opt.codec()
	if err != nil {
		return nil, err
	}
	if err := check(d); err != nil {
		return nil, err
	}
	var lost loss.Report
	err = write(ctx, w, opt.Progress, func(w *bufio.Writer) error { return c.write(w, d, &lost, opt) })
	if err != nil {
		return nil, err
	}
	return lost.Warnings(c.Name), nil
}

func (o WriteOptions) codec() (*codec, error) {
	if o.Format == "" {
		return byName("csv")
	}
	return byName(o.Format)
}

// check refuses a Document that no writer could make sense of.
func check(d *graph.Document) error {
	if d == nil {
		return errors.New("there is no document to write")
	}
	for i, e := range d.Edges {
		if min(e.Source, e.Target) < 0 || max(e.Source, e.Target) >= len(d.Nodes) {
			return fmt.Errorf("cannot write edge %d, which joins nodes %d and %d of %d", i, e.Source, e.Target, len(d.Nodes))
		}
	}
	return nil
}

// write gives fill a buffer whose writes fail once ctx is done, and flushes it.
func write(ctx context.Context, w io.Writer, progress func(done, total int64), fill func(*bufio.Writer) error) error {
	buffered := bufio.NewWriterSize(&meter{ctx: ctx, w: w, progress: progress}, 64<<10)
	if err := fill(buffered); err != nil {
		return err
	}
	return buffered.Flush()
}

type meter struct {
	ctx      context.Context
	w        io.Writer
	progress func(done, total int64)
	done     int64
}

func (m *meter) Write(p []byte) (int, error) {
	if err := m.ctx.Err(); err != nil {
		return 0, err
	}
	n, err := m.w.Write(p)
	if m.done += int64(n); m.progress != nil {
		m.progress(m.done, 0)
	}
	return n, err
}
