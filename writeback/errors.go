package writeback

import (
	"errors"
	"fmt"
	"time"
)

// ErrEmptySelection is the error of a [Tag] whose selection has no node.
var ErrEmptySelection = errors.New("the selection is empty: no node matches the labels, --where or --query")

// A LockError says that another run holds the lock.
type LockError struct {
	// Property is the community property that the lock protects.
	Property string
	// Holder describes the other run.
	Holder string
	// Since is when it took the lock, and Expires when the lock frees itself
	// unless it is renewed, both by the server's clock.
	Since, Expires time.Time
}

func (e *LockError) Error() string {
	return fmt.Sprintf("another run holds the lock on the property %q: %s, since %s; use --wait to wait for it (if it has crashed, the lock frees itself at %s)",
		e.Property, e.Holder, e.Since.UTC().Format(time.RFC3339), e.Expires.UTC().Format(time.RFC3339))
}

// A GuardError says that a guard stopped the run before it wrote to any node.
type GuardError struct {
	// Guard is "max_changed" or "max_largest".
	Guard string
	// Nodes, out of Total, is more than the share Limit.
	Nodes, Total int
	Limit        float64
}

const (
	guardChanged = "max_changed"
	guardLargest = "max_largest"
)

func (e *GuardError) Error() string {
	what := "the largest community would hold %d of %d nodes"
	if e.Guard == guardChanged {
		what = "%d of %d tagged nodes would change their community"
	}
	return fmt.Sprintf("stopped by the guard %s: "+what+" (%.3g), over the limit of %v; nothing was written",
		e.Guard, e.Nodes, e.Total, float64(e.Nodes)/float64(e.Total), e.Limit)
}
