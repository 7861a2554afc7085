package bolt

import (
	"context"
	"errors"
	"fmt"
	"io"
	"testing"

	"github.com/neo4j/neo4j-go-driver/v5/neo4j"
)

func TestEachHalvesWhatOverloadsTheServer(t *testing.T) {
	var done []string
	err := Each(t.Context(), []int{1, 2, 3, 4, 5, 6, 7}, 5, func(ctx context.Context, batch []int) error {
		if HasFallback(ctx) != (len(batch) > 1) {
			t.Errorf("%v has a fallback: %v", batch, HasFallback(ctx))
		}
		if len(batch) > 2 {
			return &neo4j.Neo4jError{Code: TimedOut}
		}
		done = append(done, fmt.Sprint(batch))
		return nil
	})
	if got := fmt.Sprint(done, err); got != "[[1 2] [3] [4 5] [6 7]] <nil>" {
		t.Errorf("got %s", got)
	}
}

func TestSplitStopsAtTheFirstFailureThatHalvingCannotMend(t *testing.T) {
	for failure, want := range map[error]int{io.EOF: 1, &neo4j.Neo4jError{Code: TimedOut}: 4} {
		calls := 0
		err := Split(t.Context(), make([]int, 8), func(context.Context, []int) error {
			calls++
			return failure
		})
		if !errors.Is(err, failure) || calls != want {
			t.Errorf("got %v after %d calls, want %v after %d", err, calls, failure, want)
		}
	}
}
