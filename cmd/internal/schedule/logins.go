package schedule

import (
	"context"
	"errors"
	"fmt"
	"time"

	"github.com/commtag/commtag/config"
	"github.com/commtag/commtag/connector"
	"github.com/commtag/commtag/internal/remedy"
)

// loginTimeout bounds the test of one connection.
const loginTimeout = 10 * time.Second

// CheckLogins tries the connections of jobs that none of the present jobs has, and
// returns the first refusal. A server that is down says nothing against them.
func (s *Scheduler) CheckLogins(ctx context.Context, jobs []config.Job) error {
	known := map[connector.Config]bool{}
	for _, e := range s.list() {
		known[e.currentJob().Neo4j] = true
	}
	for _, j := range jobs {
		if j.Source.File != "" || known[j.Neo4j] {
			continue
		}
		known[j.Neo4j] = true
		if err := checkLogin(ctx, j.Neo4j); err != nil {
			return fmt.Errorf("job %q: %w", j.Name, remedy.Keys.Apply(err))
		}
	}
	return nil
}

func checkLogin(ctx context.Context, c connector.Config) error {
	ctx, cancel := context.WithTimeout(ctx, loginTimeout)
	defer cancel()
	db, err := connector.Open(ctx, c)
	switch {
	case err == nil:
		_ = db.Close() // Nothing was written.
	case !connector.Retryable(err) && !errors.Is(err, context.DeadlineExceeded):
		return err
	}
	return nil
}
