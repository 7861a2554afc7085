// Package parallel shares numbered tasks out among threads.
package parallel

import (
	"context"
	"runtime"
	"sync"
	"sync/atomic"
)

// Threads returns the number of threads that a Threads option allows. Zero means all cores.
func Threads(option int) int {
	if option <= 0 {
		return runtime.GOMAXPROCS(0)
	}
	return option
}

// Each calls do for the tasks 0 to n-1 on that many threads, until ctx is done. The
// caller's goroutine is thread 0.
func Each(ctx context.Context, threads, n int, do func(thread, task int)) {
	var next atomic.Int64
	work := func(thread int) {
		for task := int(next.Add(1)) - 1; task < n && ctx.Err() == nil; task = int(next.Add(1)) - 1 {
			do(thread, task)
		}
	}
	var wg sync.WaitGroup
	for thread := 1; thread < min(threads, n); thread++ {
		wg.Go(func() { work(thread) })
	}
	work(0)
	wg.Wait()
}

// Ranges is Each for the numbers 0 to n-1, in runs of the given size.
func Ranges(ctx context.Context, threads, n, size int, do func(thread, from, to int)) {
	Each(ctx, threads, (n+size-1)/size, func(thread, task int) { do(thread, task*size, min((task+1)*size, n)) })
}
