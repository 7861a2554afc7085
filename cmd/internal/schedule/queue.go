package schedule

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"os"
	"strings"
	"sync"

	"github.com/commtag/commtag/cmd/internal/job/monitor"
	"github.com/commtag/commtag/cmd/internal/job/summary"
	"github.com/commtag/commtag/config"
	"github.com/commtag/commtag/writeback"
)

// A lockName tells the locks in Neo4j apart, as far as a config can.
type lockName struct {
	host, database, property string
}

// queues let the jobs that need one lock take it in turn, in the order in which they fell due.
type queues struct {
	turns sync.Map // a channel with one place, by lockName
}

// join returns when it is j's turn, or with false when ctx ends. It calls waiting
// if that is not at once.
func (q *queues) join(ctx context.Context, j config.Job, waiting func()) (leave func(), ok bool) {
	if j.Write == nil || j.Write.NoLock || j.Write.DryRun {
		return func() {}, true
	}
	turn := q.turn(j)
	select {
	case turn <- struct{}{}:
	default:
		waiting()
		select {
		case turn <- struct{}{}:
		case <-ctx.Done():
			return nil, false
		}
	}
	return func() { <-turn }, true
}

func (q *queues) turn(j config.Job) chan struct{} {
	_, host, _ := strings.Cut(j.Neo4j.String(), "://")
	property, _, _ := j.Write.Properties()
	name := lockName{strings.ToLower(host), strings.ToLower(j.Neo4j.Database), property}
	turn, _ := q.turns.LoadOrStore(name, make(chan struct{}, 1))
	return turn.(chan struct{})
}

// waitingForOwnLock covers what the queues miss: two jobs that give one server
// or database different names. A run then finds this process holding the lock,
// and waits for it instead of failing.
func waitingForOwnLock(run RunFunc) RunFunc {
	return func(ctx context.Context, j config.Job, env monitor.Env) (*summary.Summary, error) {
		if j.Write == nil {
			return run(ctx, j, env)
		}
		write := *j.Write
		j.Write, write.Holder = &write, holder()
		result, err := run(ctx, j, env)
		if held, ok := errors.AsType[*writeback.LockError](err); ok && held.Holder == write.Holder {
			write.Wait = true
			return run(ctx, j, env)
		}
		return result, err
	}
}

// holder is what others are told about this process while it holds a lock.
func holder() string {
	host, _ := os.Hostname()
	return fmt.Sprintf("commtag serve, process %d on %s", os.Getpid(), cmp.Or(host, "an unnamed host"))
}
