package remedy

import (
	"cmp"
	"strconv"
	"strings"
	"unicode"
)

// An Assignment is a setting with a value.
type Assignment struct {
	Setting Setting
	Value   string
	// InGo is the value as a Go expression. Empty means Value in quotes.
	InGo string
}

func (a Assignment) String() string { return a.Spell(Options) }

// Spell returns what a user would type, with quotes where the value needs them.
func (a Assignment) Spell(style Style) string {
	name, value := a.Setting.Spell(style), a.Value
	bare := value != "" && !strings.ContainsFunc(value, needsQuotes)
	switch a.Setting.styleFor(style) {
	case Options:
		return name + ": " + cmp.Or(a.InGo, strconv.Quote(value))
	case Keywords:
		if value == "" || strings.Trim(value, "0123456789") != "" {
			value = strconv.Quote(value)
		}
		return name + "=" + value
	case Keys:
		if !bare {
			value = strconv.Quote(value)
		}
		return name + ": " + value
	default:
		if !bare {
			value = "'" + strings.ReplaceAll(value, "'", `'\''`) + "'"
		}
		return name + " " + value
	}
}

// needsQuotes reports whether a shell or YAML might give r a meaning of its own.
func needsQuotes(r rune) bool {
	return !unicode.IsLetter(r) && !unicode.IsDigit(r) && !strings.ContainsRune("_-./=", r)
}
