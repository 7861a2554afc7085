package main

import (
	"context"
	"os"
	"os/signal"
	"sync/atomic"
	"syscall"
	"time"

	"github.com/commtag/commtag/cmd/internal/job/exit"
)

// daemon is the annotation of a command that may take its time to stop, and has
// its own use for SIGHUP.
const daemon = "daemon"

// stopWithin is how long any other command may take to stop.
const stopWithin = 900 * time.Millisecond

// slowToStop is set by a job that must clean up on a cluster.
var slowToStop atomic.Bool

// interruptible returns a context that a signal cancels. A second signal ends
// the process, and so does a command that is slow to stop, unless it is a daemon or has said so.
func interruptible(isDaemon bool) context.Context {
	// A closed pipe must be an error like any other, so that clean-up runs.
	signal.Ignore(syscall.SIGPIPE)
	signals := make(chan os.Signal, 2)
	signal.Notify(signals, os.Interrupt, syscall.SIGTERM)
	if !isDaemon && !signal.Ignored(syscall.SIGHUP) { // as it is under nohup
		signal.Notify(signals, syscall.SIGHUP)
	}
	ctx, cancel := context.WithCancel(context.Background())
	go func() {
		<-signals
		cancel()
		var late <-chan time.Time
		if !isDaemon && !slowToStop.Load() {
			late = time.After(stopWithin)
		}
		// Wrappers such as timeout(1) deliver one signal twice, and the
		// temporary files must be gone before the second can count.
		time.Sleep(stopWithin / 3)
		for len(signals) > 0 {
			<-signals
		}
		select {
		case <-signals:
		case <-late:
		}
		os.Exit(exit.Interrupted)
	}()
	return ctx
}
