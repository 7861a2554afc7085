// Package exit maps the outcome of a run to the exit code of the process.
package exit

import (
	"context"
	"errors"

	"github.com/commtag/commtag/algo/match"
	"github.com/commtag/commtag/config"
	"github.com/commtag/commtag/internal/remedy"
	"github.com/commtag/commtag/writeback"
)

// The exit codes, on which scripts rely.
const (
	Done        = 0
	Failed      = 1
	Usage       = 2
	Locked      = 3
	Guard       = 4
	Interrupted = 130
)

// A UsageError says that a job was asked for wrongly, so that trying again cannot help.
type UsageError struct {
	Err error
}

func (e *UsageError) Error() string { return e.Err.Error() }
func (e *UsageError) Unwrap() error { return e.Err }

// Usagef returns a UsageError, formatted as by remedy.Errorf.
func Usagef(format string, args ...any) error {
	return &UsageError{remedy.Errorf(format, args...)}
}

// Code returns the exit code for the outcome of a run.
func Code(err error) int {
	switch {
	case err == nil:
		return Done
	case errors.Is(err, context.Canceled):
		return Interrupted
	case is[*UsageError](err), is[*config.Error](err):
		return Usage
	case is[*writeback.LockError](err):
		return Locked
	case is[*match.GuardError](err):
		return Guard
	default:
		return Failed
	}
}

func is[E error](err error) bool {
	_, ok := errors.AsType[E](err)
	return ok
}
