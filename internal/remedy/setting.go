package remedy

import (
	"slices"
	"strings"
)

// A Setting is one thing that a user can set, under its three names. They are
// written only here: its row in the table of package config refers to it. A setting
// that no message names needs only that row.
type Setting struct {
	// Flag has no leading dashes.
	Flag string
	// Key is empty for a flag that no config file can hold.
	Key string
	// Option is empty for a setting that the library lacks.
	Option string
}

var all []Setting

func define(flag, key, option string) Setting {
	all = append(all, Setting{flag, key, option})
	return all[len(all)-1]
}

// All returns the settings that this package defines.
func All() []Setting { return slices.Clone(all) }

func (s Setting) String() string { return s.Spell(Options) }

// Spell returns the setting's name in the given style, or its flag if it has no such name.
func (s Setting) Spell(style Style) string {
	switch s.styleFor(style) {
	case Options:
		return s.Option
	case Keys:
		return s.Key
	case Keywords:
		if s.Flag == From.Flag { // a reserved word
			return s.Flag + "_"
		}
		return strings.ReplaceAll(s.Flag, "-", "_")
	default:
		return "--" + s.Flag
	}
}

func (s Setting) styleFor(style Style) Style {
	if style == Options && s.Option == "" || style == Keys && s.Key == "" {
		return Flags
	}
	return style
}

// To returns the setting with a value, as a user types it. inGo is the Go
// expression for that value, where the two differ by more than quotes.
func (s Setting) To(value string, inGo ...string) Assignment {
	a := Assignment{Setting: s, Value: value}
	if len(inGo) > 0 {
		a.InGo = inGo[0]
	}
	return a
}
