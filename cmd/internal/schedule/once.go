package schedule

import (
	"context"
	"errors"
	"fmt"
	"runtime/debug"
	"strings"
	"time"

	"github.com/commtag/commtag/cmd/internal/job/monitor"
	"github.com/commtag/commtag/cmd/internal/job/summary"
	"github.com/commtag/commtag/config"
	"github.com/commtag/commtag/internal/remedy"
)

// A RunFunc does the work of a job, as job.Run does.
type RunFunc func(context.Context, config.Job, monitor.Env) (*summary.Summary, error)

var errTimeout = errors.New("the job ran out of time")

// Once runs a job of a config file within its timeout. Its messages name settings
// by their keys. A panic becomes an error, so that the other jobs go on.
func Once(ctx context.Context, run RunFunc, j config.Job, env monitor.Env) (result *summary.Summary, err error) {
	defer func() {
		if cause := recover(); cause != nil {
			result, err = nil, fmt.Errorf("internal error, please report it: %v\n%s", cause, debug.Stack())
		}
	}()
	if j.Timeout > 0 {
		var cancel context.CancelFunc
		ctx, cancel = context.WithTimeoutCause(ctx, j.Timeout, errTimeout)
		defer cancel()
	}
	result, err = run(remedy.WithStyle(ctx, remedy.Keys), j, env)
	if err = remedy.Keys.Apply(err); err != nil && errors.Is(context.Cause(ctx), errTimeout) {
		err = timedOut(j.Timeout, err)
	}
	return result, err
}

// timedOut keeps what the run was doing, which may explain the delay but is not
// the failure itself.
func timedOut(limit time.Duration, stopped error) error {
	doing := stopped.Error()
	for _, cause := range []error{context.DeadlineExceeded, errTimeout} {
		if errors.Is(stopped, cause) {
			doing = strings.Trim(strings.TrimSuffix(doing, cause.Error()), ": ")
		}
	}
	if doing == "" {
		return fmt.Errorf("%w: its timeout is %s", errTimeout, limit)
	}
	return fmt.Errorf("%w: its timeout is %s (%s)", errTimeout, limit, doing)
}
