package job

import (
	"context"
	"errors"
	"fmt"

	"github.com/commtag/commtag/config"
	"github.com/commtag/commtag/writeback"
)

// The exit codes, on which scripts rely.
const (
	ExitDone        = 0
	ExitFailed      = 1
	ExitUsage       = 2
	ExitLocked      = 3
	ExitGuard       = 4
	ExitInterrupted = 130
)

// A UsageError says that a job was asked for wrongly, so that trying again cannot help.
type UsageError struct {
	Err error
}

func (e *UsageError) Error() string { return e.Err.Error() }
func (e *UsageError) Unwrap() error { return e.Err }

func usagef(format string, args ...any) error {
	return &UsageError{fmt.Errorf(format, args...)}
}

// ExitCode returns the exit code for the outcome of a job.
func ExitCode(err error) int {
	switch {
	case err == nil:
		return ExitDone
	case errors.Is(err, context.Canceled):
		return ExitInterrupted
	case is[*UsageError](err), is[*config.Error](err):
		return ExitUsage
	case is[*writeback.LockError](err):
		return ExitLocked
	case is[*writeback.GuardError](err):
		return ExitGuard
	default:
		return ExitFailed
	}
}

func is[E error](err error) bool {
	_, ok := errors.AsType[E](err)
	return ok
}
