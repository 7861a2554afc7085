package session

import (
	"context"
	"crypto/rand"
	"errors"
	"sync/atomic"
	"time"

	"github.com/neo4j/neo4j-go-driver/v5/neo4j"
)

type txOptions struct {
	mode neo4j.AccessMode
	// explicit lets the transaction have several statements. It is never committed.
	explicit bool
	// atMostOnce forbids a retry if the transaction may have been committed.
	atMostOnce bool
	// unwatched lets the connection be silent for as long as the driver allows.
	unwatched bool
}

// A Transaction is one attempt to run some statements.
type Transaction struct {
	id      string // in its metadata, by which SHOW TRANSACTIONS finds it
	run     func(ctx context.Context, cypher string, params map[string]any) (neo4j.ResultWithContext, error)
	replies atomic.Int64 // grows whenever the server is heard from
}

// Work is what one attempt does.
type Work func(context.Context, *Transaction) error

// Stream runs a statement and calls each for its rows.
func (tx *Transaction) Stream(ctx context.Context, cypher string, params map[string]any, each func(row []any) error) error {
	result, err := tx.run(ctx, cypher, params)
	if err != nil {
		return err
	}
	for tx.replies.Add(1); result.Next(ctx); tx.replies.Add(1) {
		if err := each(result.Record().Values); err != nil {
			return err
		}
	}
	return result.Err()
}

// Rows runs a statement and returns its rows.
func (tx *Transaction) Rows(ctx context.Context, cypher string, params map[string]any) (rows [][]any, err error) {
	err = tx.Stream(ctx, cypher, params, func(row []any) error {
		rows = append(rows, row)
		return nil
	})
	if err != nil {
		return nil, err
	}
	return rows, nil
}

// Describe runs a statement for its columns and its summary.
func (tx *Transaction) Describe(ctx context.Context, cypher string, params map[string]any) ([]string, neo4j.ResultSummary, error) {
	result, err := tx.run(ctx, cypher, params)
	if err != nil {
		return nil, nil, err
	}
	columns, err := result.Keys()
	if err != nil {
		return nil, nil, err
	}
	summary, err := result.Consume(ctx)
	return columns, summary, err
}

// attempt runs work once, and gives it up if its connection goes silent.
func (c *Client) attempt(ctx context.Context, opt txOptions, work Work) error {
	pool, err := c.pools.acquire()
	if err != nil {
		return err
	}
	defer pool.users.Done()
	tx := &Transaction{id: rand.Text()}
	watched, cancel := context.WithCancelCause(ctx)
	defer cancel(nil)
	if !opt.unwatched {
		go func() {
			if c.goesSilent(watched, opt.mode, tx) {
				cancel(errSilent)
			}
		}()
	}
	err = c.inSession(watched, pool.driver, opt, tx, work)
	if err != nil && errors.Is(context.Cause(watched), errSilent) {
		c.pools.replace(pool) // whatever silenced this connection has likely silenced the idle ones
		return errSilent
	}
	return err
}

func (c *Client) inSession(ctx context.Context, driver neo4j.DriverWithContext, opt txOptions, tx *Transaction, work Work) (err error) {
	// The driver interrupts a blocked read only if the context has a deadline.
	const never = 365 * 24 * time.Hour
	ctx, cancel := context.WithTimeout(ctx, never)
	defer cancel()
	defer func() {
		if deadline, _ := ctx.Deadline(); err != nil && !time.Now().Before(deadline) {
			<-ctx.Done() // the socket noticed first, but callers go by the context
		}
		err = asConnectivityError(err)
	}()
	session := driver.NewSession(ctx, neo4j.SessionConfig{
		AccessMode: opt.mode, DatabaseName: c.Database, BookmarkManager: c.bookmarks,
	})
	defer session.Close(ctx)

	metadata := neo4j.WithTxMetadata(map[string]any{"app": "commtag", "id": tx.id})
	tx.run = func(ctx context.Context, cypher string, params map[string]any) (neo4j.ResultWithContext, error) {
		return session.Run(ctx, cypher, params, metadata)
	}
	if opt.explicit {
		explicit, err := session.BeginTransaction(ctx, metadata)
		if err != nil {
			return err
		}
		defer explicit.Close(ctx)
		tx.run = explicit.Run
	}
	return work(ctx, tx)
}
