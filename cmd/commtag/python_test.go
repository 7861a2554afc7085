package main

import (
	"fmt"
	"maps"
	"slices"
	"strings"
	"testing"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"github.com/commtag/commtag/algo"
	"github.com/commtag/commtag/config"
	"github.com/commtag/commtag/internal/remedy"
	"github.com/commtag/commtag/internal/testenv/generated"
)

func TestPythonsListOfKeywordsIsCurrent(t *testing.T) {
	generated.Check(t, "../../python/commtag/_keywords.py", keywordsModule())
}

const keywordsIntroduction = `# Made from the table of settings by: go generate ./cmd/commtag
"""The command's flags and the algorithms' parameters, as keywords."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from os import PathLike
from typing import Any, NamedTuple, TypedDict


class Setting(NamedTuple):
    flag: str
    kind: str  # "bool", "string", "stringArray", or "param" for an algorithm's parameter
    names: str = ""  # what the value is the name of
    guess: str = ""  # another word that people try
`

// A keyword is a line of SETTINGS and one of a TypedDict.
type keyword struct{ name, setting, pythonType string }

func keywordsModule() string {
	detect := append(keywordsOf(newDetectCommand(newConsole(nil))), paramKeywords()...)
	convert := keywordsOf(newConvertCommand(newConsole(nil)))
	var text strings.Builder
	text.WriteString(keywordsIntroduction)
	settings := map[string]string{}
	for i, keywords := range [][]keyword{detect, convert} {
		fmt.Fprintf(&text, "\n\nclass %s(TypedDict, total=False):\n", []string{"DetectKeywords", "ConvertKeywords"}[i])
		for _, k := range keywords {
			fmt.Fprintf(&text, "    %s: %s\n", k.name, k.pythonType)
			settings[k.name] = k.setting
		}
	}
	text.WriteString("\n\nSETTINGS = {\n")
	for _, name := range slices.Sorted(maps.Keys(settings)) {
		fmt.Fprintf(&text, "    %q: Setting(%s),\n", name, settings[name])
	}
	return text.String() + "}\n"
}

// keywordsOf leaves out Spark, whose results stay on the cluster, and the flags for a terminal.
func keywordsOf(cmd *cobra.Command) []keyword {
	var keywords []keyword
	cmd.Flags().VisitAll(func(flag *pflag.Flag) {
		row, ok := flag.Value.(interface {
			Keyword() (types []string, names, guess string)
		})
		if !ok || topicOf(flag) == config.Cluster || topicOf(flag) == config.Display {
			return
		}
		types, names, guess := row.Keyword()
		keywords = append(keywords, keyword{
			name:       remedy.Setting{Flag: flag.Name}.Spell(remedy.Keywords),
			setting:    fmt.Sprintf("%q, %q, %q, %q", flag.Name, flag.Value.Type(), names, guess),
			pythonType: pythonType(flag, types, names),
		})
	})
	return keywords
}

// pythonType is Any where Python also takes objects of its own, such as a dict of
// values for an attribute, or a timedelta for text.
func pythonType(flag *pflag.Flag, types []string, names string) string {
	switch {
	case flag.Name == remedy.Previous.Flag, flag.Name == remedy.Nodes.Flag, strings.HasSuffix(names, "attribute"):
		return "Any"
	case names == "file" && flag.Value.Type() == "stringArray":
		return "str | PathLike[str] | Sequence[str | PathLike[str]] | None"
	case names == "file":
		return "str | PathLike[str] | None"
	case slices.Contains(types, "object"):
		return "Mapping[str, Any] | Sequence[str] | None"
	case slices.Contains(types, "array"):
		return "Sequence[str] | None"
	}
	simple := map[string]string{"boolean": "bool", "integer": "int", "number": "float"}
	if len(types) == 1 && simple[types[0]] != "" {
		return simple[types[0]] + " | None"
	}
	return "Any"
}

// paramKeywords leaves a parameter with the name of a flag to the keyword param.
func paramKeywords() []keyword {
	flags := newDetectCommand(newConsole(nil)).Flags()
	var keywords []keyword
	for _, algorithm := range algo.Algorithms() {
		for _, p := range algorithm.Params {
			k := keyword{strings.ReplaceAll(p.Name, "-", "_"), fmt.Sprintf("%q, %q", p.Name, "param"), "float | str | None"}
			if flags.Lookup(strings.ReplaceAll(p.Name, "_", "-")) == nil && !slices.Contains(keywords, k) {
				keywords = append(keywords, k)
			}
		}
	}
	return keywords
}
