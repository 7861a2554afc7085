package writeback

import (
	"context"
	"errors"
	"fmt"
	"strings"
	"time"

	"github.com/commtag/commtag/connector"
	"github.com/commtag/commtag/internal/bolt"
	"github.com/commtag/commtag/internal/remedy"
)

// constraintName is that of the uniqueness constraint, without which two runs
// could each create a record and lock it.
const constraintName = "commtag_job"

// errLockLost ends a run whose lease ran out and whose lock another run took.
var errLockLost = errors.New("the lock was lost: this run stalled for longer than its lease, and another took over")

// withLock calls work with the record loaded and, as far as the options want it,
// created and locked. work's context ends if the lock is lost. Then it records
// the outcome and the number of nodes that work wrote to.
func (j *job) withLock(ctx context.Context, work func(context.Context) (written int, err error)) error {
	if err := j.load(ctx); err != nil {
		return err
	}
	if j.opt.DryRun {
		_, err := work(ctx)
		return err
	}
	written := 0
	err := j.acquire(ctx)
	if _, held := errors.AsType[*LockError](err); held {
		return err
	}
	if err == nil {
		written, err = j.renewing(ctx, work)
	}
	// A failed attempt to acquire may have been committed all the same.
	if releaseErr := j.release(ctx, written, err); releaseErr != nil {
		j.warnf(ctx, "the outcome is not recorded, and the lock will free itself within %v: %v", j.lease, releaseErr)
	}
	return err
}

// acquire creates the record if need be, takes the lock, and loads the record again.
func (j *job) acquire(ctx context.Context) error {
	const create = "MERGE " + recordPattern + " ON CREATE SET j.version = $version, j.claims = [], j.nextId = 0"
	// An attempt that reaches the server after this run has ended finds another
	// lastFinished, and so does not take the lock again.
	const lock = lockRecord + `
		WITH j, datetime.realtime('UTC') AS now
		WHERE j.version <= $version AND coalesce(toStringOrNull(j.lastFinished), '') = $finished
			AND (j.lockOwner = $token OR NOT coalesce(j.lockExpires > now, false))
		SET j.lockOwner = $token, j.lockHolder = $holder, j.lockSince = now,
			j.lockExpires = now + duration({milliseconds: $lease}), j.lastOutcome = 'running'`
	params := j.params(map[string]any{"version": recordVersion, "holder": j.opt.Holder})
	if j.opt.NoLock {
		if j.record.lock != nil {
			j.warnf(ctx, "%s ignores the lock of %s", remedy.NoLock, j.record.lock.Holder)
		}
		if _, err := j.db.Write(ctx, create, params); err != nil {
			return fmt.Errorf("creating the job record: %w", err)
		}
		if err := j.load(ctx); err != nil {
			return err
		}
		return j.deleteCopies(ctx)
	}
	if err := j.deleteCopies(ctx); err != nil {
		return err
	}
	for {
		if j.record.lock == nil {
			if err := j.ensureConstraint(ctx); err != nil {
				return err
			}
			params["finished"] = j.record.finished
			if _, err := j.db.Write(ctx, create+lock, params); err != nil {
				return fmt.Errorf("taking the lock: %w", err)
			}
		} else if err := j.await(ctx); err != nil {
			return err
		}
		if err := j.load(ctx); err != nil || j.record.owner == j.token {
			return err
		}
	}
}

// await pauses for a lock that is held, or returns the error for it.
func (j *job) await(ctx context.Context) error {
	if !j.opt.Wait {
		return j.record.lock
	}
	select {
	case <-ctx.Done():
		return fmt.Errorf("waiting for the lock of %s: %w", j.record.lock.Holder, ctx.Err())
	case <-time.After(min(j.lease/4, time.Second/2)):
		return nil
	}
}

func (j *job) ensureConstraint(ctx context.Context) error {
	// Looking first lets a user without schema rights rely on an administrator's constraint.
	rows, err := j.db.Read(ctx, `SHOW CONSTRAINTS YIELD type, labelsOrTypes, properties
		WHERE labelsOrTypes = [$label] AND properties = ['property'] AND (type CONTAINS 'UNIQUENESS' OR type ENDS WITH 'KEY')
		RETURN type`, map[string]any{"label": connector.JobLabel})
	if len(rows) == 0 && (err == nil || bolt.Code(err) == bolt.Forbidden) {
		err = j.changeSchema(ctx, "CREATE CONSTRAINT "+constraintName+" IF NOT EXISTS FOR (j:"+connector.JobLabel+") REQUIRE j.property IS UNIQUE")
	}
	switch {
	case bolt.Code(err) == bolt.Forbidden:
		return remedy.Errorf("the lock needs a uniqueness constraint on %s, which this user may not create; "+
			"have an administrator create it, or run with %s: %w", connector.JobLabel, remedy.NoLock, err)
	case err != nil:
		return fmt.Errorf("creating the constraint for the lock: %w", err)
	}
	return nil
}

// changeSchema runs a statement with IF NOT EXISTS. That fails all the same while
// another run, or an earlier attempt of this one, is creating the same thing.
func (j *job) changeSchema(ctx context.Context, cypher string) error {
	const attempts = 8
	for attempt := 1; ; attempt++ {
		_, err := j.db.Write(ctx, cypher, nil)
		if !strings.Contains(bolt.Code(err), ".Schema.") || attempt == attempts {
			return err
		}
		if !bolt.Pause(ctx, time.Duration(attempt)*100*time.Millisecond) {
			return ctx.Err()
		}
	}
}

// renewing calls work while renewing the lease, and stops it if that fails.
func (j *job) renewing(ctx context.Context, work func(context.Context) (int, error)) (int, error) {
	if j.opt.NoLock {
		return work(ctx)
	}
	leased, stop := context.WithCancel(ctx)
	var lost error
	ended := make(chan struct{})
	go func() {
		defer close(ended)
		lost = j.keepLease(leased)
		stop()
	}()
	// Also after a panic in the caller's detector, the lease must run out.
	defer stop()
	written, err := work(leased)
	stop()
	<-ended
	if lost != nil && errors.Is(err, context.Canceled) {
		return written, lost
	}
	return written, err
}

// keepLease renews the lease until ctx ends, or returns why it could not.
func (j *job) keepLease(ctx context.Context) error {
	for {
		select {
		case <-ctx.Done():
			return nil
		case <-time.After(j.lease / 3):
		}
		_, err := j.fenced(ctx, "MATCH "+recordPattern+lockRecord+
			"SET j.lockExpires = datetime.realtime('UTC') + duration({milliseconds: $lease}) WITH count(*) AS count", nil)
		if err != nil && ctx.Err() == nil {
			return fmt.Errorf("renewing the lock: %w", err)
		}
	}
}

// fenced is fencedResult for a statement that ends in "WITH ... AS count".
func (j *job) fenced(ctx context.Context, cypher string, params map[string]any) (int, error) {
	result, err := j.fencedResult(ctx, cypher+" WITH count AS result", params)
	count, _ := result.(int64)
	return int(count), err
}

// fencedResult runs a statement that ends in one row "WITH ... AS result", and returns
// that value. It takes effect only if this run owns the lock at the commit. The check
// comes last, so that the batches hold the record only for a moment, and fails
// by dividing by zero, Cypher's only way to roll itself back.
func (j *job) fencedResult(ctx context.Context, cypher string, params map[string]any) (any, error) {
	fence := " RETURN result"
	if !j.opt.NoLock {
		fence = " CALL () { MATCH " + recordPattern + lockRecord +
			"WITH j WHERE j.lockOwner = $token RETURN count(*) AS owners } RETURN result, 1 / owners"
	}
	rows, err := j.db.Write(ctx, cypher+fence, j.params(params))
	if bolt.Code(err) == "Neo.ClientError.Statement.ArithmeticError" {
		return nil, errLockLost
	}
	if err != nil {
		return nil, err
	}
	return rows[0][0], nil
}

// release frees the lock and records the outcome, even if ctx has ended. A
// record that claims nothing is deleted, and the constraint with the last one.
func (j *job) release(ctx context.Context, written int, outcome error) error {
	timeout := 30 * time.Second
	if ctx.Err() != nil {
		timeout = time.Second
	} else if connector.Retryable(outcome) && !bolt.Overloaded(outcome) {
		timeout = 10 * time.Second // The server has been away for half a minute already.
	}
	ctx, cancel := context.WithTimeout(context.WithoutCancel(ctx), timeout)
	defer cancel()
	params := j.params(map[string]any{"version": recordVersion, "written": written, "noLock": j.opt.NoLock, "error": nil})
	if outcome != nil {
		params["error"] = remedy.StyleOf(ctx).Error(outcome)
	}
	rows, err := j.db.Write(ctx, "MATCH "+recordPattern+lockRecord+`
		WITH j, datetime.realtime('UTC') AS now, j.claims = [] AS empty
		WHERE j.version <= $version AND (j.lockOwner = $token OR $noLock AND NOT coalesce(j.lockExpires > now, false))
		SET j.lockOwner = null, j.lockHolder = null, j.lockSince = null, j.lockExpires = null,
			j.lastOutcome = CASE WHEN $error IS NULL THEN 'succeeded' ELSE 'failed' END,
			j.lastSuccess = CASE WHEN $error IS NULL THEN now ELSE j.lastSuccess END,
			j.lastError = $error, j.lastFinished = now, j.lastWritten = $written
		WITH j WHERE empty DETACH DELETE j RETURN 1`, params)
	// A repeated attempt finds the record deleted already.
	if err == nil && (len(rows) > 0 || len(j.record.claims) == 0) && !j.opt.NoLock {
		j.dropUnusedConstraint(ctx)
	}
	return err
}

// dropUnusedConstraint only tidies up, so its failure is of no concern.
func (j *job) dropUnusedConstraint(ctx context.Context) {
	rows, err := j.db.Read(ctx, "MATCH (j:"+connector.JobLabel+") RETURN 1 LIMIT 1", nil)
	if err == nil && len(rows) == 0 {
		_, _ = j.db.Write(ctx, "DROP CONSTRAINT "+constraintName+" IF EXISTS", nil)
	}
}
