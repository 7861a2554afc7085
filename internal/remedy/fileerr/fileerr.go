// Package fileerr shortens the operating system's errors for messages that name the file themselves.
package fileerr

import (
	"errors"
	"io/fs"
	"os"
)

// WithoutPath returns the cause of a failed file operation, without the operation and its paths.
func WithoutPath(err error) error {
	if e, ok := errors.AsType[*fs.PathError](err); ok {
		return e.Err
	}
	if e, ok := errors.AsType[*os.LinkError](err); ok {
		return e.Err
	}
	return err
}
