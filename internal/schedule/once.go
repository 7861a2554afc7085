package schedule

import (
	"context"
	"errors"
	"fmt"
	"runtime/debug"
	"strings"

	"github.com/commtag/commtag/config"
	"github.com/commtag/commtag/connector"
	"github.com/commtag/commtag/internal/job"
)

// A RunFunc does the work of a job, as job.Run does.
type RunFunc func(context.Context, config.Job, job.Env) (*job.Summary, error)

var errTimeout = errors.New("the job ran out of time")

// Once runs a job within its timeout. A panic becomes an error, so that the
// other jobs go on.
func Once(ctx context.Context, run RunFunc, j config.Job, env job.Env) (summary *job.Summary, err error) {
	defer func() {
		if cause := recover(); cause != nil {
			summary, err = nil, fmt.Errorf("internal error, please report it: %v\n%s", cause, debug.Stack())
		}
	}()
	if j.Timeout > 0 {
		var cancel context.CancelFunc
		ctx, cancel = context.WithTimeoutCause(ctx, j.Timeout, errTimeout)
		defer cancel()
	}
	summary, err = run(ctx, j, env)
	if err != nil && errors.Is(context.Cause(ctx), errTimeout) {
		// What the run was doing may explain the delay, but is not the failure itself.
		doing := strings.Trim(strings.NewReplacer(context.DeadlineExceeded.Error(), "", errTimeout.Error(), "").Replace(err.Error()), ": ")
		if doing != "" {
			doing = " (" + doing + ")"
		}
		err = fmt.Errorf("%w: its timeout is %s%s", errTimeout, j.Timeout, doing)
	}
	return summary, err
}

// mayPass reports whether the same run could succeed a little later.
func mayPass(err error) bool {
	return errors.Is(err, errTimeout) || job.ExitCode(err) == job.ExitLocked || connector.Retryable(err)
}
