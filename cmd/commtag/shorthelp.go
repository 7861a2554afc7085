package main

import (
	"fmt"
	"strings"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"github.com/commtag/commtag/cmd/internal/display"
)

// screenWidth is the column at which the short help wraps.
const screenWidth = 80

// shortHelp is what -h prints: one example, and the subcommands or the flags that most users need.
func shortHelp(cmd *cobra.Command) string {
	usage := cmd.UseLine()
	list := commonFlags(cmd).FlagUsagesWrapped(screenWidth)
	if cmd.HasAvailableSubCommands() {
		usage = cmd.CommandPath() + " [command]"
		list = describeSubcommands(cmd)
	}
	var text strings.Builder
	fmt.Fprintf(&text, "%s.\n\nUsage:   %s\n", cmd.Short, usage)
	if cmd.HasExample() {
		first, _, _ := strings.Cut(cmd.Example, "\n")
		fmt.Fprintf(&text, "Example: %s\n", strings.TrimSpace(first))
	}
	fmt.Fprintf(&text, "\n%s\nSee '%s --help' for all flags, and more.\n", list, cmd.CommandPath())
	return text.String()
}

// commonFlags returns a command's own flags, and those that the table of settings
// marks as common. Each has its usage up to the first semicolon.
func commonFlags(cmd *cobra.Command) *pflag.FlagSet {
	var set pflag.FlagSet
	cmd.Flags().VisitAll(func(flag *pflag.Flag) {
		setting, inTable := flag.Value.(interface{ Common() bool })
		if inTable && !setting.Common() || flag.Name == "help" {
			return
		}
		short := *flag
		short.Usage, _, _ = strings.Cut(flag.Usage, ";")
		set.AddFlag(&short)
	})
	return &set
}

func describeSubcommands(cmd *cobra.Command) string {
	var t display.Table
	for _, sub := range cmd.Commands() {
		if sub.IsAvailableCommand() {
			t.Row("", sub.Name(), sub.Short)
		}
	}
	return t.String()
}
