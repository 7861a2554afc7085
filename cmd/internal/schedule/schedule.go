// Package schedule runs jobs unattended: on time, again after a failure that may
// pass, and never two runs of one job, or of one lock, at once.
package schedule

import (
	"context"
	"log/slog"
	"slices"
	"sync"
	"time"

	"github.com/commtag/commtag/cmd/internal/job/monitor"
	"github.com/commtag/commtag/config"
)

// nap bounds one sleep. Timers stand still while a machine is suspended, and
// take no notice when its clock is set.
const nap = time.Minute

// A Scheduler runs each of its jobs on the job's own schedule.
type Scheduler struct {
	run     RunFunc
	env     monitor.Env
	log     *slog.Logger
	jitter  func(time.Duration) time.Duration
	queues  queues
	updates chan []config.Job

	mu      sync.Mutex
	entries []*entry
}

// New returns a scheduler for jobs, which must all have schedules. It logs what
// happens to them, their warnings included.
func New(jobs []config.Job, run RunFunc, env monitor.Env, log *slog.Logger) *Scheduler {
	s := &Scheduler{run: run, env: env, log: log, jitter: jitter, updates: make(chan []config.Job)}
	for _, j := range jobs {
		s.entries = append(s.entries, newEntry(j))
	}
	return s
}

// Run keeps the schedules until ctx ends, and returns once the runs in progress have stopped.
func (s *Scheduler) Run(ctx context.Context) {
	var wg sync.WaitGroup
	defer wg.Wait()
	// An entry outlives its job's removal, so that a job which comes back during
	// its last run cannot overlap with it.
	started := map[string]*entry{}
	for {
		for _, e := range s.list() {
			if started[e.name] == nil {
				started[e.name] = e
				wg.Go(func() { s.tick(ctx, e, s.log.With("job", e.name)) })
			}
		}
		select {
		case <-ctx.Done():
			return
		case jobs := <-s.updates:
			s.replace(jobs, started)
		}
	}
}

// Update replaces the jobs of a running scheduler. A job is known by its name, and
// keeps its counts. Attempts in progress finish with the settings that they began with.
func (s *Scheduler) Update(ctx context.Context, jobs []config.Job) {
	select {
	case s.updates <- jobs:
	case <-ctx.Done():
	}
}

func (s *Scheduler) replace(jobs []config.Job, started map[string]*entry) {
	var entries []*entry
	for _, j := range jobs {
		e := started[j.Name]
		if e == nil {
			e = newEntry(j)
		}
		e.setJob(j)
		entries = append(entries, e)
	}
	for _, e := range s.list() {
		if !slices.Contains(entries, e) {
			e.setJob(config.Job{})
			s.log.Info("job removed", "job", e.name)
		}
	}
	s.mu.Lock()
	defer s.mu.Unlock()
	s.entries = entries
}

func (s *Scheduler) list() []*entry {
	s.mu.Lock()
	defer s.mu.Unlock()
	return s.entries
}

// tick is the only goroutine to run its job, so runs cannot overlap.
func (s *Scheduler) tick(ctx context.Context, e *entry, log *slog.Logger) {
	var schedule config.Schedule
	var due time.Time
	for atStart := e.currentJob().RunAtStart; ctx.Err() == nil; atStart = false {
		if j := e.currentJob(); j.Schedule != schedule {
			schedule, due = j.Schedule, time.Now()
			if !atStart {
				due = schedule.Next(due)
			}
			if !due.IsZero() {
				log.Info("job scheduled", "schedule", schedule.Cron, "next", due)
			}
		}
		e.plan(due)
		if !sleepUntil(ctx, due, e.changed) {
			continue
		}
		due = schedule.Next(time.Now())
		e.plan(due)
		s.runWithRetries(ctx, e, due, log)

		skipped := 0
		for now := time.Now(); !due.IsZero() && due.Before(now); due = schedule.Next(due) {
			skipped++
		}
		if skipped > 0 && ctx.Err() == nil {
			e.skip(skipped)
			log.Warn("runs skipped, as the one before was still going", "skipped", skipped, "next", due)
		}
	}
}

// sleepUntil reports whether t came before ctx ended and before any signal on
// wake. The zero time never comes.
func sleepUntil(ctx context.Context, t time.Time, wake <-chan struct{}) bool {
	for ctx.Err() == nil && (t.IsZero() || time.Now().Before(t)) {
		var timer <-chan time.Time
		if !t.IsZero() {
			timer = time.After(min(time.Until(t), nap))
		}
		select {
		case <-ctx.Done():
		case <-timer:
		case <-wake:
			return false
		}
	}
	return ctx.Err() == nil
}
