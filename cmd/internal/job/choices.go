package job

import (
	"fmt"

	"github.com/commtag/commtag/algo"
	"github.com/commtag/commtag/cmd/internal/job/output"
	"github.com/commtag/commtag/formats"
)

// A Choice is a value that a flag accepts, for help and shell completion.
type Choice struct {
	Name, Summary string
	// Params are those of an algorithm or a bridge rule.
	Params Choices
}

// Choices are all the values that a flag accepts, the default first.
type Choices []Choice

func (choices Choices) names() []string {
	var names []string
	for _, c := range choices {
		names = append(names, c.Name)
	}
	return names
}

// AlgorithmChoices lists the algorithms.
func AlgorithmChoices() Choices { return choicesOf(algo.Algorithms()) }

// BridgeRuleChoices lists the bridge rules.
func BridgeRuleChoices() Choices { return choicesOf(algo.BridgeRules()) }

func choicesOf(infos []algo.Info) Choices {
	var choices Choices
	for _, info := range infos {
		c := Choice{Name: info.Name, Summary: info.Summary}
		for _, p := range info.Params {
			c.Params = append(c.Params, Choice{Name: p.Name, Summary: fmt.Sprintf("%s (default %s)", p.Summary, p.Default)})
		}
		choices = append(choices, c)
	}
	return choices
}

// FormatChoices lists the formats of graph files.
func FormatChoices() Choices { return kindChoices(output.Graphs) }

// SourceChoices lists the formats that are read.
func SourceChoices() Choices {
	choices := FormatChoices()
	for _, f := range formats.ReadOnlyFormats() {
		choices = append(choices, Choice{Name: f.Name, Summary: f.Summary})
	}
	return choices
}

// ResultChoices lists the formats in which a detection can be written.
func ResultChoices() Choices { return kindChoices(output.Results) }

func kindChoices(menu output.Menu) Choices {
	var choices Choices
	for _, k := range menu {
		choices = append(choices, Choice{Name: k.Name, Summary: k.Summary})
	}
	return choices
}
