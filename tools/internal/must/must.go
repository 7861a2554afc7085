// Package must lets a benchmark or an experiment stop at its first error, as t.Fatal
// stops a test. They have no other use for an error, and so read as plain lists of steps.
//
// [Try] turns the stop back into the error. Deferred calls run on the way.
package must

import (
	"context"
	"fmt"

	"github.com/commtag/commtag/internal/collect/parallel"
)

type failure struct{ err error }

// Try runs steps, and returns the error that stopped them. Any other panic goes on.
func Try(steps func()) (err error) {
	defer func() {
		switch stop := recover().(type) {
		case nil:
		case failure:
			err = stop.err
		default:
			panic(stop)
		}
	}()
	steps()
	return nil
}

// Do stops if there is an error.
func Do(err error) {
	if err != nil {
		panic(failure{err})
	}
}

// Get returns the value of a call, or stops at its error.
func Get[T any](value T, err error) T {
	Do(err)
	return value
}

// Failf stops with a new error.
func Failf(format string, args ...any) { Do(fmt.Errorf(format, args...)) }

// Map returns the results of do for 0 to n-1, which it calls on that many threads.
// If one call stops, the others' context ends and the caller stops too.
func Map[T any](ctx context.Context, threads, n int, do func(ctx context.Context, i int) T) []T {
	ctx, cancel := context.WithCancelCause(ctx)
	defer cancel(nil)
	results := make([]T, n)
	parallel.Each(ctx, threads, n, func(_, i int) {
		if err := Try(func() { results[i] = do(ctx, i) }); err != nil {
			cancel(err)
		}
	})
	Do(context.Cause(ctx))
	return results
}
