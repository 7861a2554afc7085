package display

import (
	"io"
	"sync"
	"sync/atomic"
	"time"

	"github.com/schollz/progressbar/v3"
)

const (
	// barDelay keeps short work from flashing a bar.
	barDelay   = 400 * time.Millisecond
	barRefresh = 100 * time.Millisecond
)

// A Bar shows the progress of one step on a terminal, once the step has lasted
// long enough to need it. The nil Bar shows nothing.
type Bar struct {
	done, total atomic.Int64
	stop        func()
}

// StartBar starts a bar for the step with the given name. Stop it before
// anything else is written to the terminal.
func StartBar(terminal io.Writer, step string) *Bar {
	b := &Bar{}
	stopping, stopped := make(chan struct{}), make(chan struct{})
	b.stop = sync.OnceFunc(func() {
		close(stopping)
		<-stopped
	})
	go func() {
		defer close(stopped)
		b.draw(terminal, Line(step), stopping)
	}()
	return b
}

// Update records how much is done, of a total that is 0 when unknown. It never
// waits for the terminal.
func (b *Bar) Update(done, total int64) {
	if b != nil {
		b.done.Store(done)
		b.total.Store(total)
	}
}

// Stop erases the bar. It may be called more than once.
func (b *Bar) Stop() {
	if b != nil {
		b.stop()
	}
}

// draw ignores errors, because a terminal that has gone must not stop the work.
func (b *Bar) draw(terminal io.Writer, step string, stopping <-chan struct{}) {
	const spinner, steps = -1, 1000
	var view *progressbar.ProgressBar
	length := 0
	for wait := barDelay; ; wait = barRefresh {
		select {
		case <-stopping:
			if view != nil {
				_ = view.Clear()
			}
			return
		case <-time.After(wait):
		}
		want, at := spinner, 0
		if total := b.total.Load(); total > 0 {
			// A full bar would stop drawing, though the step goes on.
			want, at = steps, min(steps-1, int(steps*float64(b.done.Load())/float64(total)))
		}
		if want != length {
			if view != nil {
				_ = view.Clear()
			}
			view, length = newView(terminal, step, want), want
		}
		_ = view.Set(at)
		_ = view.RenderBlank()
	}
}

func newView(terminal io.Writer, step string, length int) *progressbar.ProgressBar {
	return progressbar.NewOptions(length,
		progressbar.OptionSetWriter(terminal),
		progressbar.OptionSetDescription(step),
		progressbar.OptionSetWidth(30),
		progressbar.OptionSetPredictTime(false),
		progressbar.OptionSetElapsedTime(true),
		progressbar.OptionSpinnerType(9),
		// Otherwise the spinner starts a goroutine that outlives it.
		progressbar.OptionSetSpinnerChangeInterval(0),
	)
}
