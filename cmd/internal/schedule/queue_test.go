package schedule

import (
	"context"
	"fmt"
	"strings"
	"testing"
	"testing/synctest"
	"time"

	"github.com/commtag/commtag/cmd/internal/job/monitor"
	"github.com/commtag/commtag/cmd/internal/job/summary"
	"github.com/commtag/commtag/config"
	"github.com/commtag/commtag/writeback"
)

func writer(name, uri, property string) config.Job {
	j := hourly(name)
	j.Neo4j.URI, j.Write = uri, &writeback.Options{Community: property}
	return j
}

func TestJobsWithOneLockTakeTurns(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		jobs := []config.Job{
			writer("first", "neo4j://db:7687", ""), writer("second", "bolt://DB:7687", "community"), writer("third", "neo4j://db:7687", ""),
			writer("property", "neo4j://db:7687", "team"), writer("server", "neo4j://other:7687", ""), writer("dry", "neo4j://db:7687", ""),
		}
		jobs[5].Write.DryRun = true
		for i := range jobs {
			// The time in the queue is not the run's own.
			jobs[i].Schedule.Cron, jobs[i].Timeout = fmt.Sprint(i+1, " * * * *"), 11*time.Minute
		}
		tr := newTrial(takes(10*time.Minute), jobs...)
		var during status
		time.AfterFunc(15*time.Minute, func() { during = tr.list()[2].snapshot() })
		tr.runFor(t, 50*time.Minute)
		const want = "map[dry:[00:06] first:[00:01] property:[00:04] second:[00:11] server:[00:05] third:[00:21]]"
		if got := fmt.Sprint(tr.starts); got != want || strings.Contains(tr.log.String(), "failed") {
			t.Errorf("started %s\nwant    %s\n%s", got, want, &tr.log)
		}
		if synctest.Wait(); !during.Queued || during.Running || tr.list()[2].snapshot().Queued {
			t.Errorf("while it waited, the third job's status was %+v", during)
		}
	})
}

func TestARunWaitsOnlyForALockOfItsOwnProcess(t *testing.T) {
	for heldBy, wantSuccess := range map[string]bool{holder(): true, "process 1 on elsewhere": false} {
		j := writer("a", "neo4j://db", "")
		_, err := waitingForOwnLock(func(_ context.Context, j config.Job, _ monitor.Env) (*summary.Summary, error) {
			if j.Write.Wait {
				return nil, nil
			}
			return nil, &writeback.LockError{Holder: heldBy}
		})(t.Context(), j, monitor.Env{})
		if (err == nil) != wantSuccess || j.Write.Wait {
			t.Errorf("held by %s: got %v, and the job's own Wait is %v", heldBy, err, j.Write.Wait)
		}
	}
}
