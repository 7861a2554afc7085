package bolt

import (
	"context"
	"errors"
	"time"
)

// KeepLease calls work, and meanwhile calls renew about five times in each lease.
// If renew fails, the context of work ends, and KeepLease returns that failure in
// place of the cancellation. The renewals stop even if work panics, so that the
// lease runs out.
func KeepLease(ctx context.Context, lease time.Duration, renew, work func(context.Context) error) error {
	leased, stop := context.WithCancel(ctx)
	defer stop()
	lost := make(chan error, 1)
	go func() {
		lost <- renewUntilDone(leased, lease/5, renew)
		stop()
	}()
	err := work(leased)
	stop()
	if cause := <-lost; cause != nil && errors.Is(err, context.Canceled) {
		return cause
	}
	return err
}

func renewUntilDone(ctx context.Context, interval time.Duration, renew func(context.Context) error) error {
	for Pause(ctx, interval) {
		if err := renew(ctx); err != nil && ctx.Err() == nil {
			return err
		}
	}
	return nil
}

// ReleaseContext returns the context in which to give up a lease. It outlives ctx
// and lasts for patience, or for a second if ctx has ended and so someone is waiting.
func ReleaseContext(ctx context.Context, patience time.Duration) (context.Context, context.CancelFunc) {
	if ctx.Err() != nil {
		patience = time.Second
	}
	return context.WithTimeout(context.WithoutCancel(ctx), patience)
}
