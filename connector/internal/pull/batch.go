package pull

import (
	"context"
	"strings"

	"github.com/commtag/commtag/internal/bolt"
	"github.com/commtag/commtag/internal/collect/lists"
)

// A readBatch is the work of one statement: the nodes with the given ids, or a
// scan, and of its rows those whose id leaves the remainder part when divided by parts.
type readBatch struct {
	ids         []int64
	part, parts int
}

// maxParts ends the splitting of one node's relationships, or of a scan.
const maxParts = 1 << 12

// split calls read for the batch, or for smaller and smaller parts of it while
// that overloads the server.
func (b readBatch) split(ctx context.Context, read func(context.Context, readBatch) error) error {
	return bolt.SplitFunc(ctx, b, readBatch.halve, read)
}

func (b readBatch) halve() (first, second readBatch, ok bool) {
	if half := len(b.ids) / 2; half > 0 {
		return readBatch{b.ids[:half], b.part, b.parts}, readBatch{b.ids[half:], b.part, b.parts}, true
	}
	return readBatch{b.ids, b.part, 2 * b.parts}, readBatch{b.ids, b.part + b.parts, 2 * b.parts}, b.parts < maxParts
}

// condition continues a WHERE clause so that it keeps the batch's share of variable.
func (b readBatch) condition(variable string) string {
	if b.parts == 1 {
		return ""
	}
	return " AND " + bolt.IDOf(variable) + " % $__parts = $__part"
}

func (b readBatch) params() map[string]any {
	return map[string]any{"ids": b.ids, "part": b.part, "parts": b.parts}
}

// A reader runs a reading statement: Client.Read, or the like within a transaction.
type reader func(ctx context.Context, cypher string, params map[string]any) ([][]any, error)

// anyOf returns the label expression for any of names, which is empty for none.
func anyOf(names []string) string {
	if len(names) == 0 {
		return ""
	}
	return ":" + strings.Join(lists.Map(names, bolt.Quote), "|")
}
