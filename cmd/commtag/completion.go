package main

import (
	"fmt"
	"strings"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"github.com/commtag/commtag/algo"
	"github.com/commtag/commtag/cmd/internal/job/output"
	"github.com/commtag/commtag/formats"
	"github.com/commtag/commtag/internal/collect/lists"
)

// addCompletionCommand adds the command that prints a shell's script.
func addCompletionCommand(root *cobra.Command) {
	root.InitDefaultCompletionCmd()
	if cmd, _, err := root.Find([]string{"completion"}); err == nil {
		needSubcommand(cmd, "shell")
	}
}

// addCompletions teaches the shell the values of the flags that mean the same
// in every command, for cmd and all beneath it.
func addCompletions(cmd *cobra.Command) {
	completeChoices(cmd, "algorithm", algo.Algorithms())
	completeChoices(cmd, "bridges", algo.BridgeRules())
	completeChoices(cmd, "from", sourceChoices())
	complete(cmd, "algorithms", completeAlgorithmList)
	complete(cmd, "param", completeParams("algorithm", algo.Algorithms()))
	complete(cmd, "bridge-param", completeParams("bridges", algo.BridgeRules()))
	cmd.Flags().VisitAll(func(flag *pflag.Flag) {
		// A value that the help names in small letters, such as yes|no, lists its own words.
		value, _ := pflag.UnquoteUsage(flag)
		if strings.Contains(value, "|") && value == strings.ToLower(value) {
			complete(cmd, flag.Name, cobra.FixedCompletions(strings.Split(value, "|"), cobra.ShellCompDirectiveNoFileComp))
		}
	})
	for _, sub := range cmd.Commands() {
		addCompletions(sub)
	}
}

// complete does nothing for a flag that cmd lacks.
func complete(cmd *cobra.Command, flag string, f cobra.CompletionFunc) {
	if cmd.Flags().Lookup(flag) != nil {
		cobra.CheckErr(cmd.RegisterFlagCompletionFunc(flag, f))
	}
}

func completeChoices(cmd *cobra.Command, flag string, choices []algo.Info) {
	complete(cmd, flag, cobra.FixedCompletions(completions("", choices), cobra.ShellCompDirectiveNoFileComp))
}

func completions(before string, choices []algo.Info) []cobra.Completion {
	return lists.Map(choices, func(c algo.Info) cobra.Completion { return cobra.CompletionWithDesc(before+c.Name, c.Summary) })
}

func completeAlgorithmList(_ *cobra.Command, _ []string, typed string) ([]cobra.Completion, cobra.ShellCompDirective) {
	before := typed[:strings.LastIndex(typed, ",")+1]
	return completions(before, algo.Algorithms()), cobra.ShellCompDirectiveNoFileComp
}

// completeParams offers the parameters of the choice that another flag has made,
// or of all the choices while it has made none.
func completeParams(flag string, choices []algo.Info) cobra.CompletionFunc {
	return func(cmd *cobra.Command, _ []string, _ string) ([]cobra.Completion, cobra.ShellCompDirective) {
		chosen := cmd.Flag(flag).Value.String()
		var list []cobra.Completion
		for _, c := range choices {
			if chosen != "" && chosen != c.Name {
				continue
			}
			for _, p := range c.Params {
				list = append(list, cobra.CompletionWithDesc(p.Name+"=", fmt.Sprintf("%s (default %s)", p.Summary, p.Default)))
			}
		}
		return list, cobra.ShellCompDirectiveNoFileComp | cobra.ShellCompDirectiveNoSpace
	}
}

// formatChoices gives the name and the summary of each kind of output.
func formatChoices(menu output.Menu) []algo.Info {
	return lists.Map(menu, func(kind output.Kind) algo.Info { return algo.Info{Name: kind.Name, Summary: kind.Summary} })
}

// sourceChoices lists the formats that are read.
func sourceChoices() []algo.Info {
	choices := formatChoices(output.Graphs)
	for _, f := range formats.ReadOnlyFormats() {
		choices = append(choices, algo.Info{Name: f.Name, Summary: f.Summary})
	}
	return choices
}
