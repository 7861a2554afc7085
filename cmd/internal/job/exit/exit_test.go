package exit

import (
	"context"
	"errors"
	"fmt"
	"testing"

	"github.com/commtag/commtag/config"
	"github.com/commtag/commtag/writeback"
)

func TestExitCode(t *testing.T) {
	if got := Code(nil); got != 0 {
		t.Errorf("no error: got %d", got)
	}
	for err, want := range map[error]int{
		errors.New("disk full"):  1,
		context.DeadlineExceeded: 1,
		Usagef("no such format"): 2,
		&config.Error{}:          2,
		&writeback.LockError{}:   3,
		&writeback.GuardError{}:  4,
		context.Canceled:         130,
	} {
		if got := Code(fmt.Errorf("job people: %w", err)); got != want {
			t.Errorf("%T: got %d, want %d", err, got, want)
		}
	}
}
