package job

import (
	"io"
	"slices"
	"time"

	"github.com/commtag/commtag/internal/display"
)

// Env is a job's surroundings. The zero Env is silent and has no standard streams.
type Env struct {
	// Stdin and Stdout are what the path "-" stands for.
	Stdin  io.Reader
	Stdout io.Writer
	// Terminal shows progress bars. Nil means none.
	Terminal io.Writer
	// Warn receives each warning as it arises. It may be nil.
	Warn func(message string)
}

// A monitor tells the user about one job, and remembers its warnings.
type monitor struct {
	Env
	warnings []string
}

func newMonitor(env Env) *monitor {
	return &monitor{Env: env, warnings: []string{}}
}

// warn says each message once, however many readings or outputs give cause for it.
func (m *monitor) warn(messages ...string) {
	for _, message := range messages {
		if slices.Contains(m.warnings, message) {
			continue
		}
		m.warnings = append(m.warnings, message)
		if m.Warn != nil {
			m.Warn(message)
		}
	}
}

// progress is the callback that long work reports to.
type progress = func(done, total int64)

// step does work under a progress bar, and adds the time it took to seconds,
// unless that is nil. The work must not warn, since the bar holds the terminal.
func (m *monitor) step(name string, seconds *float64, work func(progress) error) error {
	bar := m.startBar(name)
	defer bar.Stop()
	start := time.Now()
	err := work(bar.Update)
	if seconds != nil {
		*seconds += time.Since(start).Seconds()
	}
	return err
}

func (m *monitor) startBar(name string) *display.Bar {
	if m.Terminal == nil {
		return nil
	}
	return display.StartBar(m.Terminal, name)
}
