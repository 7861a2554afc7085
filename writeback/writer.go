package writeback

import (
	"cmp"
	"context"
	"slices"
	"sync"

	"github.com/commtag/commtag/connector"
	"github.com/commtag/commtag/internal/bolt"
)

const batchSize = 10_000

// A task is a series of batches for one connection.
type task func(context.Context, *writer) error

// A statement returns the Cypher that gives a row for each of the items that it
// has dealt with. To run it twice, even both at once, must do no harm.
type statement[T any] func(items []T) (cypher string, params map[string]any)

func newTask[T any](items []T, build statement[T]) task {
	return func(ctx context.Context, w *writer) error {
		return bolt.Each(ctx, items, batchSize, func(ctx context.Context, batch []T) error {
			cypher, params := build(batch)
			found, err := w.job.fenced(ctx, cypher+" WITH count(*) AS count", params)
			if err == nil {
				w.advance(len(batch), found)
			}
			return err
		})
	}
}

// A clauseFunc returns the clause that changes n, the node nodes[i], and adds
// its parameters to params.
type clauseFunc func(nodes []int, params map[string]any) string

// divide puts nodes into the order of the server's store, so that a batch
// touches few pages, and makes a task of each batch.
func divide(pulled *connector.Snapshot, nodes []int, clause clauseFunc) (tasks []task) {
	sortByID(pulled, nodes)
	for batch := range slices.Chunk(nodes, batchSize) {
		tasks = append(tasks, newTask(batch, onNodes(pulled, clause)))
	}
	return tasks
}

func onNodes(pulled *connector.Snapshot, clause clauseFunc) statement[int] {
	return func(nodes []int) (string, map[string]any) {
		seek, params := pulled.Seek(nodes)
		return seek + " " + clause(nodes, params), params
	}
}

// A writer runs tasks on several connections. No two of one call may have a node
// in common, so that they cannot deadlock one another.
type writer struct {
	job *job

	mu          sync.Mutex
	done, total int64
	found       int
}

func newWriter(j *job, total int) *writer { return &writer{job: j, total: int64(total)} }

// write returns the number of items that the tasks found and changed.
func (w *writer) write(ctx context.Context, tasks ...task) (found int, err error) {
	w.found = 0
	if len(tasks) > 0 {
		w.advance(0, 0)
	}
	err = bolt.Parallel(ctx, w.job.connections(), tasks, func(ctx context.Context, t task) error { return t(ctx, w) })
	return w.found, err
}

func (w *writer) advance(items, found int) {
	w.mu.Lock()
	defer w.mu.Unlock()
	w.done, w.found = w.done+int64(items), w.found+found
	if progress := w.job.opt.Progress; progress != nil {
		progress(w.done, w.total)
	}
}

func (j *job) connections() int { return max(1, cmp.Or(j.opt.Pull.Connections, 4)) }

// column returns one value of each item, since parallel lists travel faster than maps.
func column[T, V any](items []T, value func(T) V) []V {
	values := make([]V, len(items))
	for i, item := range items {
		values[i] = value(item)
	}
	return values
}
