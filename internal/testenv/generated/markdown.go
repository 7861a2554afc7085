package generated

import (
	"regexp"
	"strings"
)

var (
	valueName = regexp.MustCompile("`[^`]+`")
	bareFlag  = regexp.MustCompile(`\B--[a-z][a-z-]*`)
)

// Row returns a row of a Markdown table.
func Row(cells ...string) string {
	row := "|"
	for _, cell := range cells {
		row += " " + strings.ReplaceAll(cell, "|", `\|`) + " |"
	}
	return row + "\n"
}

// Flag spells a flag in Markdown, with the name that its usage gives the value. No name gives "".
func Flag(short, name, usage string) string {
	if name == "" {
		return ""
	}
	value := strings.Trim(valueName.FindString(usage), "`")
	long := "`" + strings.TrimSpace("--"+name+" "+value) + "`"
	if short == "" {
		return long
	}
	return "`-" + short + "`, " + long
}

// Sentence makes a sentence of Markdown from a flag's usage.
func Sentence(usage string) string {
	return Prose(strings.ToUpper(usage[:1]) + usage[1:] + ".")
}

// Prose marks the flags in a text of the help as code.
func Prose(text string) string { return bareFlag.ReplaceAllString(text, "`$0`") }
