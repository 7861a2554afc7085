package schedule

import (
	"context"
	"errors"
	"log/slog"
	"math/rand/v2"
	"time"

	"github.com/commtag/commtag/cmd/internal/display"
	"github.com/commtag/commtag/cmd/internal/job/exit"
	"github.com/commtag/commtag/cmd/internal/job/summary"
	"github.com/commtag/commtag/connector"
)

// maxBackoff is where the doubling of the wait between attempts stops.
const maxBackoff = 15 * time.Minute

// jitter adds up to half of a wait, so that jobs and processes that failed
// together do not try again together.
func jitter(wait time.Duration) time.Duration {
	return wait + rand.N(wait/2+1).Truncate(time.Millisecond)
}

// runWithRetries gives up early rather than delay the next run, which is a retry in its own right.
func (s *Scheduler) runWithRetries(ctx context.Context, e *entry, next time.Time, log *slog.Logger) {
	backoff := e.currentJob().Backoff
	for attempt := 1; ; attempt++ {
		err := s.attempt(ctx, e, attempt, log)
		if err == nil {
			return
		}
		failure := []any{"attempt", attempt, "exit_code", exit.Code(err), "error", display.Line(err.Error())}
		wait := s.jitter(backoff)
		if wait >= time.Until(next) {
			wait = backoff // The jitter must not cost a retry.
		}
		if attempt > e.currentJob().Retries || !mayPass(err) || wait >= time.Until(next) {
			log.Error("run failed", failure...)
			return
		}
		log.Warn("run failed, will retry", append(failure, "retry_in", wait.String())...)
		if !sleepUntil(ctx, time.Now().Add(wait), nil) {
			return
		}
		backoff = max(backoff, min(2*backoff, maxBackoff))
	}
}

// attempt runs the job once, when its turn comes. Being stopped or removed is no failure.
func (s *Scheduler) attempt(ctx context.Context, e *entry, number int, log *slog.Logger) error {
	leave, ok := s.queues.join(ctx, e.currentJob(), func() {
		e.setQueued(true)
		log.Info("run queued behind another job with the same lock")
	})
	e.setQueued(false)
	if !ok {
		return nil
	}
	defer leave()
	j := e.currentJob() // It may have changed in the queue.
	if j.Name == "" {
		return nil
	}
	env := s.env
	env.Warn = func(message string) { log.Warn(display.Line(message)) }

	log.Info("run started", "attempt", number)
	start := e.begin()
	result, err := Once(ctx, waitingForOwnLock(s.run), j, env)
	if err != nil && ctx.Err() != nil {
		e.abandon()
		log.Warn("run interrupted")
		return nil
	}
	e.end(start, result, err)
	if err == nil {
		log.Info("run succeeded", figures(result, time.Since(start))...)
	}
	return err
}

// mayPass reports whether the same run could succeed a little later.
func mayPass(err error) bool {
	return errors.Is(err, errTimeout) || exit.Code(err) == exit.Locked || connector.Retryable(err)
}

func figures(s *summary.Summary, took time.Duration) []any {
	attrs := []any{
		"seconds", took.Round(time.Millisecond).Seconds(), "nodes", s.Nodes, "edges", s.Edges,
		"communities", s.Communities, "bridges", s.Bridges, "modularity", s.Modularity,
	}
	if s.Changes != nil {
		attrs = append(attrs, "moved", s.Changes.Moved)
	}
	if s.Stored != nil {
		attrs = append(attrs, "written", s.Written, "dry_run", s.DryRun)
	}
	if s.Source.Server != "" {
		attrs = append(attrs, "server", s.Source.Server, "database", s.Source.Database)
	}
	return attrs
}
