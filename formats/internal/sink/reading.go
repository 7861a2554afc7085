package sink

import (
	"errors"
	"slices"

	"github.com/commtag/commtag/internal/remedy"
)

// A Reading says what was taken from a source. formats.Reading documents its fields.
type Reading struct {
	Layout, Source, Target string
	Bipartite              bool
	Weight, NameAttribute  string
}

// Warn adds a warning for the user, unless it is there already.
func (s *Sink) Warn(message string) {
	const maxWarnings = 20
	if len(s.warnings) < maxWarnings && !slices.Contains(s.warnings, message) {
		s.warnings = append(s.warnings, message)
	}
}

// Warnf is Warn for a message that may name settings, as remedy.Textf does.
func (s *Sink) Warnf(format string, args ...any) { s.Warn(remedy.Textf(s.ctx, format, args...)) }

// Doubt reports a guess that decided nodes, edges or weights and could be wrong. The
// message names the settings that settle it, either way. It is a warning, or under
// Options.Strict the error of Graph and Document.
func (s *Sink) Doubt(format string, args ...any) {
	doubt := remedy.Errorf(format, args...)
	if !slices.ContainsFunc(s.doubts, func(known error) bool { return known.Error() == doubt.Error() }) {
		s.doubts = append(s.doubts, doubt)
		s.Warnf("%s", doubt)
	}
}

// A Part reports on one of several files that make up the source.
type Part struct {
	s      *Sink
	prefix string
}

// About returns a Part that puts name, unless it is empty, before its messages.
func (s *Sink) About(name string) Part {
	if name != "" {
		name += ": "
	}
	return Part{s, name}
}

// Doubt is as for a Sink.
func (p Part) Doubt(format string, args ...any) {
	p.s.Doubt("%s%w", p.prefix, remedy.Errorf(format, args...))
}

// Warnf is as for a Sink.
func (p Part) Warnf(format string, args ...any) {
	p.s.Warnf("%s%s", p.prefix, remedy.Errorf(format, args...))
}

// Strictly returns the error that doubts are under the setting Strict, or nil if there are none.
func Strictly(doubts ...error) error {
	if len(doubts) == 0 {
		return nil
	}
	return remedy.Errorf("stopped by %s: %w", remedy.Strict, errors.Join(doubts...))
}

// check returns what is wrong with the source as a whole.
func (s *Sink) check() error {
	if err := s.table.check(s); err != nil {
		return err
	}
	if err := s.checkWeights(); err != nil || !s.opt.Strict {
		return err
	}
	return Strictly(s.doubts...)
}
