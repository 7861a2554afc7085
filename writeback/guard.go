package writeback

import "fmt"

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

// CheckGuards returns a [*GuardError] if match breaks MaxChanged or MaxLargest.
// Tag does this itself; it is for results that are stored elsewhere.
func (o Options) CheckGuards(match Match) error { return o.checkGuards(match, 0) }

// checkGuards judges a result that would also clear the tags of some nodes.
func (o Options) checkGuards(match Match, cleared int) error {
	changed := match.Changes.Moved + cleared
	if err := checkGuard(guardChanged, o.MaxChanged, changed, changed+match.Changes.Kept); err != nil || o.MaxLargest == nil {
		return err
	}
	sizes, largest := map[int64]int{}, 0
	for _, id := range match.Tags.Community {
		sizes[id]++
		largest = max(largest, sizes[id])
	}
	return checkGuard(guardLargest, o.MaxLargest, largest, len(match.Tags.Community))
}

func checkGuard(name string, limit *float64, nodes, total int) error {
	if limit != nil && total > 0 && float64(nodes)/float64(total) > *limit {
		return &GuardError{Guard: name, Nodes: nodes, Total: total, Limit: *limit}
	}
	return nil
}
