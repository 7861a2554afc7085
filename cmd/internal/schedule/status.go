package schedule

import (
	"sync"
	"time"

	"github.com/commtag/commtag/cmd/internal/display"
	"github.com/commtag/commtag/cmd/internal/job/summary"
	"github.com/commtag/commtag/config"
)

// A status is what has happened to one job since the process started. Its JSON
// form is what /jobs returns, so its keys must never change.
type status struct {
	Name     string `json:"name"`
	Schedule string `json:"schedule"`
	Timezone string `json:"timezone,omitempty"`
	Running  bool   `json:"running"`
	// Queued says that a run is due, and waits for another job with the same lock.
	Queued bool      `json:"queued"`
	Next   time.Time `json:"next_run,omitzero"`

	// Runs and Failures count finished attempts, so a retry counts as a run.
	Runs                int `json:"runs"`
	Failures            int `json:"failures"`
	ConsecutiveFailures int `json:"consecutive_failures"`
	Skipped             int `json:"skipped"`

	LastRun     time.Time `json:"last_run,omitzero"`
	LastSeconds float64   `json:"last_seconds"`
	LastError   string    `json:"last_error,omitempty"`
	LastSuccess time.Time `json:"last_success,omitzero"`
	// Summary is that of the last success.
	Summary *summary.Summary `json:"summary,omitempty"`
}

// An entry is a job and its status, which the HTTP handlers read while it runs.
type entry struct {
	name string
	// changed has a signal once the job has been replaced.
	changed chan struct{}

	mu     sync.Mutex
	job    config.Job // the zero Job, which has no schedule, after its removal
	status status
}

func newEntry(j config.Job) *entry {
	e := &entry{name: j.Name, changed: make(chan struct{}, 1), status: status{Name: j.Name}}
	e.setJob(j)
	return e
}

func (e *entry) setJob(j config.Job) {
	e.update(func(s *status) { e.job, s.Schedule, s.Timezone = j, j.Schedule.Cron, j.Schedule.Timezone })
	select {
	case e.changed <- struct{}{}:
	default:
	}
}

func (e *entry) currentJob() config.Job {
	e.mu.Lock()
	defer e.mu.Unlock()
	return e.job
}

func (e *entry) snapshot() status {
	e.mu.Lock()
	defer e.mu.Unlock()
	return e.status
}

func (e *entry) update(change func(*status)) {
	e.mu.Lock()
	defer e.mu.Unlock()
	change(&e.status)
}

func (e *entry) plan(next time.Time) { e.update(func(s *status) { s.Next = next }) }
func (e *entry) skip(runs int)       { e.update(func(s *status) { s.Skipped += runs }) }
func (e *entry) setQueued(is bool)   { e.update(func(s *status) { s.Queued = is }) }
func (e *entry) abandon()            { e.update(func(s *status) { s.Running = false }) }

func (e *entry) begin() time.Time {
	e.update(func(s *status) { s.Running = true })
	return time.Now()
}

func (e *entry) end(start time.Time, result *summary.Summary, err error) {
	e.update(func(s *status) {
		s.Running = false
		s.Runs++
		s.LastRun, s.LastSeconds = start, time.Since(start).Seconds()
		if err != nil {
			s.Failures++
			s.ConsecutiveFailures++
			s.LastError = display.Line(err.Error())
			return
		}
		s.ConsecutiveFailures, s.LastError = 0, ""
		s.LastSuccess, s.Summary = time.Now(), result
	})
}
