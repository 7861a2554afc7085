package schedule

import (
	"context"
	"fmt"
	"testing"
	"testing/synctest"
	"time"

	"github.com/commtag/commtag/cmd/internal/job/exit"
	"github.com/commtag/commtag/cmd/internal/job/monitor"
	"github.com/commtag/commtag/cmd/internal/job/summary"
	"github.com/commtag/commtag/config"
)

func TestATimeoutIsAPlainFailureThatSaysWhatWasHeldUp(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		_, err := Once(t.Context(), func(ctx context.Context, _ config.Job, _ monitor.Env) (*summary.Summary, error) {
			<-ctx.Done()
			return nil, fmt.Errorf("waiting for the lock: %w", ctx.Err())
		}, config.Job{Timeout: time.Minute}, monitor.Env{})
		const want = "the job ran out of time: its timeout is 1m0s (waiting for the lock)"
		if fmt.Sprint(err) != want || exit.Code(err) != exit.Failed {
			t.Errorf("got %v with exit code %d, want %s with 1", err, exit.Code(err), want)
		}
	})
}
