package session

import (
	"context"
	"errors"
	"fmt"
	"time"

	"github.com/neo4j/neo4j-go-driver/v5/neo4j"

	"github.com/commtag/commtag/internal/bolt"
)

// retryFor is how long a statement is tried again after its first failure.
const retryFor = 30 * time.Second

// retry runs work until it succeeds, or fails in a way that will not pass. It
// takes the place of the driver's own loop, which repeats a batch that is too
// large for the server's memory, gives up on a connection lost during a commit,
// and counts its time from the first attempt, not the first failure.
func (c *Client) retry(ctx context.Context, opt txOptions, work Work) error {
	var giveUp time.Time
	for pause := 20 * time.Millisecond; ; pause = min(2*pause, time.Second) {
		start := time.Now()
		err := c.attempt(ctx, opt, work)
		if err == nil || errors.Is(err, errNotOpen) {
			return err
		}
		if bolt.Terminated(err) {
			err = c.whyTerminated(ctx, opt.mode, err, time.Since(start))
		}
		if ctx.Err() != nil {
			return ctx.Err()
		}
		budget := retryFor
		if errors.Is(err, errSilent) {
			// A slow link or a cluster can make a live connection look silent, and
			// the statement must get through all the same.
			opt.unwatched = true
			budget -= longestSilence
		}
		if giveUp.IsZero() {
			giveUp = time.Now().Add(budget)
		}
		if !worthRepeating(ctx, opt, err) || time.Now().After(giveUp) {
			return c.pools.describe(err)
		}
		if !bolt.Pause(ctx, pause) {
			return ctx.Err()
		}
	}
}

func worthRepeating(ctx context.Context, opt txOptions, err error) bool {
	switch {
	case bolt.Overloaded(err) && bolt.HasFallback(ctx):
		return false
	case bolt.OutOfMemory(err):
		return bolt.SharedMemoryFull(err)
	case opt.atMostOnce && neo4j.IsConnectivityError(err):
		return false
	}
	return Retryable(err)
}

// whyTerminated returns the error that stands for the cause of a termination.
// The server uses the same codes when an administrator ends a transaction, when
// it shuts down, and when a transaction times out while it waits for a lock.
func (c *Client) whyTerminated(ctx context.Context, mode neo4j.AccessMode, termination error, ranFor time.Duration) error {
	if !bolt.Pause(ctx, time.Second/2) { // by which time a server that shuts down has closed its port
		return ctx.Err()
	}
	rows, err := c.probe(ctx, mode, "SHOW SETTINGS 'db.transaction.timeout' YIELD value RETURN value", nil)
	if neo4j.IsConnectivityError(err) || bolt.Code(err) == bolt.DatabaseUnavailable {
		return err
	}
	if len(rows) > 0 && bolt.Code(termination) == bolt.LockClientStopped {
		timeout, _ := time.ParseDuration(fmt.Sprint(rows[0][0]))
		if 0 < timeout && timeout <= ranFor {
			return &neo4j.Neo4jError{Code: bolt.TimedOut, Msg: "it was waiting for another client's lock"}
		}
	}
	return termination
}
