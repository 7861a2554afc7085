package neo4j_test

import (
	"context"
	"errors"
	"sync"
	"testing"
	"time"

	"github.com/neo4j/neo4j-go-driver/v5/neo4j"

	"github.com/commtag/commtag/connector"
	"github.com/commtag/commtag/graph"
	"github.com/commtag/commtag/writeback"
)

const takeOver = "MATCH (j:__CommtagJob) SET j.lockOwner = 'other', j.lockHolder = 'the other', j.lockExpires = datetime() + duration('PT1H')"

func TestLockAdmitsOneOfSeveralRuns(t *testing.T) {
	l := newLibrary(t, chainOf("Person", 3))
	const runs = 4
	outcomes, finish := make(chan error, runs), make(chan struct{})
	for range runs {
		go func() {
			_, err := writeback.Tag(t.Context(), l.db, byID, meanwhile(func(context.Context) { <-finish }, byDefault), writeback.Options{Holder: "nightly"})
			outcomes <- err
		}()
	}
	for range runs - 1 {
		err := <-outcomes
		if held, ok := errors.AsType[*writeback.LockError](err); !ok || held.Holder != "nightly" || !held.Expires.After(held.Since) {
			t.Errorf("got %v, want the lock of nightly", err)
		}
	}
	_, err := writeback.Untag(t.Context(), l.db, byID.Labels, writeback.Options{})
	mustMention(t, err, "nightly", "--wait")
	// Neither a dry run nor another property needs this lock.
	l.tag(t, byID, byDefault, writeback.Options{DryRun: true})
	l.tag(t, byID, byDefault, writeback.Options{Community: "team"})

	close(finish)
	if err := <-outcomes; err != nil {
		t.Fatal(err)
	}
	mustCount(t, l.tag(t, byID, byDefault, writeback.Options{}), 0, 3, 0)
}

func TestLockIsRenewedAndAwaited(t *testing.T) {
	l := newLibrary(t, chainOf("Person", 3))
	const lease = 3 * time.Second
	var waiter sync.WaitGroup
	l.tag(t, byID, meanwhile(func(context.Context) {
		waiter.Go(func() {
			report, err := writeback.Tag(t.Context(), l.db, byID, byDefault, writeback.Options{Wait: true})
			if err != nil || report.Unchanged != 3 {
				t.Errorf("the waiting run gave %+v, %v", report, err)
			}
		})
		time.Sleep(lease + time.Second)
	}, byDefault), writeback.Options{Lease: lease})
	waiter.Wait()
}

func TestLockOfACrashedRunRunsOut(t *testing.T) {
	l := newLibrary(t, chainOf("Person", 3), recordV1, takeOver)
	ctx, cancel := context.WithTimeout(t.Context(), time.Second)
	defer cancel()
	if _, err := writeback.Tag(ctx, l.db, byID, byDefault, writeback.Options{Wait: true}); !errors.Is(err, context.DeadlineExceeded) {
		t.Errorf("got %v, want to wait until the deadline", err)
	}
	l.holds(t, "__CommtagJob", "n.lockHolder", "[the other]")
	l.Run(t, "MATCH (j:__CommtagJob) SET j.lockExpires = datetime() + duration('PT1S')", nil)
	mustCount(t, l.tag(t, byID, byDefault, writeback.Options{Wait: true}), 3, 0, 0)
}

func TestLockThatIsLostStopsTheRun(t *testing.T) {
	l := newLibrary(t, chainOf("Person", 3), recordV1)
	t.Run("at the next batch", func(t *testing.T) {
		l.refused(t, byID, byDefault, writeback.Options{Progress: func(int64, int64) { l.Run(t, takeOver, nil) }}, "the lock was lost")
		l.holds(t, "__CommtagJob", "n.lockHolder", "[the other]")
	})
	l.Run(t, "MATCH (j:__CommtagJob) REMOVE j.lockExpires", nil)
	t.Run("at the next renewal", func(t *testing.T) {
		l.refused(t, byID, func(ctx context.Context, _ *connector.Snapshot, _ []int64) (graph.Tags, error) {
			l.Run(t, takeOver, nil)
			<-ctx.Done()
			return graph.Tags{}, ctx.Err()
		}, writeback.Options{Lease: 2 * time.Second}, "the lock was lost")
	})
}

func TestLockIsNotTakenWithNoLock(t *testing.T) {
	l := newLibrary(t, chainOf("Person", 3))
	mustCount(t, l.tag(t, byID, dictated("0 0 1"), writeback.Options{NoLock: true}), 3, 0, 0)
	l.holds(t, "__CommtagJob", "[n.nextId, n.lastOutcome]", "[[2 succeeded]]")
	if n := l.Int(t, "SHOW CONSTRAINTS YIELD name RETURN count(*)", nil); n != 0 {
		t.Errorf("got %d constraints", n)
	}
	l.Run(t, takeOver, nil)
	if report := l.tag(t, byID, dictated("0 0 1"), writeback.Options{NoLock: true}); len(report.Warnings) != 1 {
		t.Errorf("got the warnings %q, want one about the lock", report.Warnings)
	}
	l.holds(t, "__CommtagJob", "n.lockHolder", "[the other]")
}

func TestLockIsFreedAfterAnInterruptedWrite(t *testing.T) {
	l := newLibrary(t, chainOf("Person", 4))
	ctx, cancel := context.WithCancel(t.Context())
	// The bridge node is in a batch of its own.
	detect := dictated("0 0+1 1 1")
	_, err := writeback.Tag(ctx, l.db, byID, detect, writeback.Options{
		Pull: connector.PullOptions{Connections: 1},
		Progress: func(done, _ int64) {
			if done > 0 {
				cancel()
			}
		},
	})
	if !errors.Is(err, context.Canceled) {
		t.Fatalf("got %v, want the cancellation", err)
	}
	l.holds(t, "Person", "n.community", "[0 - 1 1]")
	// On a slow machine the release may outlast the interrupted run's patience.
	mustCount(t, l.tag(t, byID, detect, writeback.Options{Wait: true}), 1, 3, 0)
	l.holds(t, "Person", "n.community", "[0 0 1 1]")
}

// Another client locks the last node, waits for the batch to queue behind it,
// and then asks for the first, which the batch holds.
func TestDeadlockWithAnotherClientIsRetried(t *testing.T) {
	l := newLibrary(t, chainOf("Person", 2), "UNWIND range(1, 50) AS i CREATE (:Ballast)")
	session := l.Driver().NewSession(t.Context(), neo4j.SessionConfig{})
	defer session.Close(t.Context())
	tx, err := session.BeginTransaction(t.Context())
	if err != nil {
		t.Fatal(err)
	}
	touch := func(match string) error {
		result, err := tx.Run(t.Context(), match+" SET n.touched = true", nil)
		if err == nil {
			_, err = result.Consume(t.Context())
		}
		return err
	}
	// The server sacrifices the transaction with fewer locks, which is then the batch.
	if err := errors.Join(touch("MATCH (n:Ballast)"), touch("MATCH (n:Person) WITH n ORDER BY id(n) DESC LIMIT 1")); err != nil {
		t.Fatal(err)
	}
	outcome := make(chan error)
	go func() {
		_, err := writeback.Tag(t.Context(), l.db, byID, dictated("0 0"), writeback.Options{})
		outcome <- err
	}()
	for l.Int(t, "SHOW TRANSACTIONS YIELD status WHERE status STARTS WITH 'Blocked' RETURN count(*)", nil) == 0 {
		select {
		case err := <-outcome:
			t.Fatalf("the run ended with %v before it met the other client", err)
		case <-time.After(50 * time.Millisecond):
		}
	}
	if err := errors.Join(touch("MATCH (n:Person)"), tx.Commit(t.Context()), <-outcome); err != nil {
		t.Fatal(err)
	}
	l.holds(t, "Person", "[n.community, n.touched]", "[[0 true] [0 true]]")
}
