package main

import (
	"strings"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"github.com/commtag/commtag/cmd/internal/job"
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
	completeChoices(cmd, "algorithm", job.AlgorithmChoices())
	completeChoices(cmd, "bridges", job.BridgeRuleChoices())
	completeChoices(cmd, "from", job.SourceChoices())
	complete(cmd, "algorithms", completeAlgorithmList)
	complete(cmd, "param", completeParams("algorithm", job.AlgorithmChoices()))
	complete(cmd, "bridge-param", completeParams("bridges", job.BridgeRuleChoices()))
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

func completeChoices(cmd *cobra.Command, flag string, choices job.Choices) {
	complete(cmd, flag, cobra.FixedCompletions(completions("", choices, ""), cobra.ShellCompDirectiveNoFileComp))
}

func completions(before string, choices job.Choices, after string) []cobra.Completion {
	var list []cobra.Completion
	for _, c := range choices {
		list = append(list, cobra.CompletionWithDesc(before+c.Name+after, c.Summary))
	}
	return list
}

func completeAlgorithmList(_ *cobra.Command, _ []string, typed string) ([]cobra.Completion, cobra.ShellCompDirective) {
	before := typed[:strings.LastIndex(typed, ",")+1]
	return completions(before, job.AlgorithmChoices(), ""), cobra.ShellCompDirectiveNoFileComp
}

// completeParams offers the parameters of the choice that another flag has made,
// or of all the choices while it has made none.
func completeParams(flag string, choices job.Choices) cobra.CompletionFunc {
	return func(cmd *cobra.Command, _ []string, _ string) ([]cobra.Completion, cobra.ShellCompDirective) {
		chosen := cmd.Flag(flag).Value.String()
		var list []cobra.Completion
		for _, c := range choices {
			if chosen == "" || chosen == c.Name {
				list = append(list, completions("", c.Params, "=")...)
			}
		}
		return list, cobra.ShellCompDirectiveNoFileComp | cobra.ShellCompDirectiveNoSpace
	}
}
