// Package remedy lets an error or a warning name the setting that helps, without
// knowing how its reader sets it.
//
//	err := remedy.Errorf("the first row may be data; say so with %s", remedy.Header.To("no", "HeaderNo"))
//
//	err.Error()              ... say so with Header: HeaderNo
//	remedy.Flags.Error(err)  ... say so with --header no
//	remedy.Keys.Error(err)   ... say so with source.header: no
//
// An error is rendered when it is shown, and may be wrapped in any way before that.
// Warnings are plain strings in the public API, so they are rendered when they are
// made, by [Textf], in the style that the context carries.
package remedy

import (
	"context"
	"errors"
	"fmt"
	"strings"
)

// A Style is a way to spell settings.
type Style uint8

const (
	// Options spells a setting as a field of a Go struct, for users of the library.
	Options Style = iota
	// Flags spells it for the command line.
	Flags
	// Keys spells it for a config file.
	Keys
	// Keywords spells it for a call in Python.
	Keywords
)

type styleKey struct{}

// WithStyle returns a context under which warnings are spelled in the given style.
func WithStyle(ctx context.Context, style Style) context.Context {
	return context.WithValue(ctx, styleKey{}, style)
}

// StyleOf returns the style that ctx carries, or else Options.
func StyleOf(ctx context.Context) Style {
	style, _ := ctx.Value(styleKey{}).(Style)
	return style
}

// A Text is something whose words depend on the style: a [Setting], a value for
// one, or an error that builds its own message from them.
type Text interface {
	Spell(Style) string
}

// Errorf is fmt.Errorf for arguments that may be a [Text], or an error that holds one.
func Errorf(format string, args ...any) error {
	return &message{format, args, fmt.Errorf(format, args...)}
}

// Textf is fmt.Sprintf for such arguments, in the style of ctx.
func Textf(ctx context.Context, format string, args ...any) string {
	return (&message{format: format, args: args}).Spell(StyleOf(ctx))
}

type message struct {
	format string
	args   []any
	plain  error // in the style Options
}

func (m *message) Error() string { return m.plain.Error() }
func (m *message) Unwrap() error { return m.plain }

func (m *message) Spell(style Style) string {
	args := make([]any, len(m.args))
	for i, arg := range m.args {
		switch arg := arg.(type) {
		case error:
			args[i] = errors.New(style.Error(arg))
		case Text:
			args[i] = arg.Spell(style)
		default:
			args[i] = arg
		}
	}
	return fmt.Errorf(m.format, args...).Error()
}

// Error returns the message of err with its settings spelled in this style.
func (style Style) Error(err error) string {
	if text, ok := err.(Text); ok { //nolint:errorlint // each link of the chain is rendered in turn
		return text.Spell(style)
	}
	causes := causesOf(err)
	// Any other wrapper ends with its causes' messages, in order. Its own words stay.
	head, tail := err.Error(), ""
	for i := len(causes) - 1; i >= 0; i-- {
		plain := causes[i].Error()
		if at := strings.LastIndex(head, plain); at >= 0 {
			head, tail = head[:at], style.Error(causes[i])+head[at+len(plain):]+tail
		}
	}
	return head + tail
}

// Apply returns err with its message spelled in this style for good, whatever
// style is asked of it later.
func (style Style) Apply(err error) error {
	if err == nil {
		return nil
	}
	return &spelled{style.Error(err), err}
}

type spelled struct {
	text  string
	cause error
}

func (s *spelled) Error() string      { return s.text }
func (s *spelled) Spell(Style) string { return s.text }
func (s *spelled) Unwrap() error      { return s.cause }
