package config

import (
	"fmt"
	"slices"
	"strings"

	"github.com/commtag/commtag/internal/remedy"
)

// Error reports everything that is wrong with the flags, the environment or a
// config file. No problem quotes a password.
type Error struct {
	File     string   // the config file, if there is one
	Problems []string // each names the job and the key, flag or variable at fault
}

func (e *Error) Error() string {
	prefix := ""
	if e.File != "" {
		prefix = e.File + ": "
	}
	if len(e.Problems) == 1 {
		return prefix + e.Problems[0]
	}
	return fmt.Sprintf("%s%d problems:\n  %s", prefix, len(e.Problems), strings.Join(e.Problems, "\n  "))
}

// style spells settings as the user gave them: in a file, or on the command line.
func (e *Error) style() remedy.Style {
	if e.File != "" {
		return remedy.Keys
	}
	return remedy.Flags
}

// add records err against a place, and each part of a joined error apart. A
// fault that several jobs share, such as a bad flag, is recorded once.
func (e *Error) add(place string, err error) {
	if err == nil {
		return
	}
	if joined, ok := err.(interface{ Unwrap() []error }); ok {
		for _, part := range joined.Unwrap() {
			e.add(place, part)
		}
		return
	}
	problem := within(place, e.style().Error(err))
	if !slices.Contains(e.Problems, problem) {
		e.Problems = append(e.Problems, problem)
	}
}

func (e *Error) addf(place, format string, args ...any) {
	e.add(place, remedy.Errorf(format, args...))
}

func (e *Error) orNil() error {
	if len(e.Problems) == 0 {
		return nil
	}
	return e
}

// within puts a place, if there is one, before some text that does not start with it.
func within(place, text string) string {
	if place == "" || strings.HasPrefix(text, place+" ") {
		return text
	}
	return place + ": " + text
}
