package bolt

import (
	"context"
	"errors"
	"testing"
	"time"
)

func TestLostLeaseEndsTheWork(t *testing.T) {
	lost, renewals := errors.New("lost"), 0
	renew := func(context.Context) error {
		renewals++
		if renewals == 3 {
			return lost
		}
		return nil
	}
	err := KeepLease(t.Context(), time.Millisecond, renew, func(ctx context.Context) error {
		<-ctx.Done()
		return ctx.Err()
	})
	if !errors.Is(err, lost) || renewals != 3 {
		t.Errorf("got %v after %d renewals, want the failure of the third", err, renewals)
	}
}
