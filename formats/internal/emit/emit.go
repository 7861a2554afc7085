// Package emit is where every writer of a format puts its text.
package emit

import (
	"context"
	"fmt"
	"io"
	"iter"
	"strconv"

	"github.com/commtag/commtag/formats/internal/loss"
)

// A Writer gathers text and passes it on in blocks. It keeps the first error for Flush,
// and Range then ends early, so that a format has no write to check.
type Writer struct {
	// Buf is the text that has not been passed on. A format may append to it.
	Buf []byte
	// Lost is told what the format cannot hold.
	Lost *loss.Report

	ctx      context.Context
	to       io.Writer
	progress func(done, total int64)
	done     int64
	err      error
}

// NewWriter returns a Writer that fails once ctx is done. progress, if not nil, is told of the bytes written.
func NewWriter(ctx context.Context, to io.Writer, progress func(done, total int64)) *Writer {
	return &Writer{Lost: &loss.Report{}, ctx: ctx, to: to, progress: progress}
}

// Put adds texts.
func (w *Writer) Put(texts ...string) {
	for _, text := range texts {
		w.Buf = append(w.Buf, text...)
	}
}

// Int adds an integer.
func (w *Writer) Int(n int64) { w.Buf = strconv.AppendInt(w.Buf, n, 10) }

// Printf adds formatted text.
func (w *Writer) Printf(format string, args ...any) { w.Buf = fmt.Appendf(w.Buf, format, args...) }

// Write is for libraries that want an io.Writer.
func (w *Writer) Write(p []byte) (int, error) {
	w.Buf = append(w.Buf, p...)
	return len(p), w.flushIfFull()
}

// Range yields 0 to n-1, puts separator between what is written for them, and passes the text on as it grows.
func (w *Writer) Range(n int, separator string) iter.Seq[int] {
	return func(yield func(int) bool) {
		for i := range n {
			if i > 0 {
				w.Put(separator)
			}
			if !yield(i) || w.flushIfFull() != nil {
				return
			}
		}
	}
}

// Each is Range over items, with nothing between them.
func Each[T any](w *Writer, items []T) iter.Seq2[int, T] {
	return func(yield func(int, T) bool) {
		for i, item := range items {
			if !yield(i, item) || w.flushIfFull() != nil {
				return
			}
		}
	}
}

// Fail ends the writing with err, unless that is nil.
func (w *Writer) Fail(err error) {
	if w.err == nil {
		w.err = err
	}
}

func (w *Writer) flushIfFull() error {
	const blockSize = 64 << 10
	if len(w.Buf) < blockSize {
		return w.err
	}
	return w.Flush()
}

// Flush passes on all the text, and returns the first error.
func (w *Writer) Flush() error {
	text := w.Buf
	w.Buf = w.Buf[:0]
	w.Fail(w.ctx.Err())
	if w.err != nil || len(text) == 0 {
		return w.err
	}
	n, err := w.to.Write(text)
	if n < len(text) && err == nil {
		err = io.ErrShortWrite
	}
	w.done, w.err = w.done+int64(n), err
	if w.progress != nil {
		w.progress(w.done, 0)
	}
	return err
}
