package writeback

import (
	"errors"

	"github.com/commtag/commtag/internal/remedy"
	"github.com/commtag/commtag/writeback/internal/record"
)

// ErrEmptySelection is the error of a [Tag] whose selection has no node.
var ErrEmptySelection = remedy.Errorf("the selection is empty: no node matches the labels, %s or %s", remedy.Where, remedy.Query)

var errOnlyNewTakesNoPrevious = remedy.Errorf("%s adds to the stored communities, so it cannot take %s", remedy.OnlyNew, remedy.Previous)

var errNoDB = errors.New("the DB is nil; get one from connector.Open")

// A LockError says that another run holds the lock. Its Property is the community
// property that the lock protects, and Holder describes the other run. Since is
// when that took the lock, and Expires when the lock frees itself unless it is
// renewed, both by the server's clock.
type LockError = record.LockError
