package main

import (
	"context"
	"fmt"
	"os"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"github.com/commtag/commtag/cmd/internal/job"
	"github.com/commtag/commtag/cmd/internal/job/exit"
	"github.com/commtag/commtag/cmd/internal/job/monitor"
	"github.com/commtag/commtag/config"
	"github.com/commtag/commtag/internal/collect/lists"
)

// addSourceFlags adds the flags of a command that takes any SOURCE.
func addSourceFlags(cmd *cobra.Command) {
	config.AddFlags(cmd.Flags(), config.Reading, config.Connection, config.Selection)
}

type action = func(cmd *cobra.Command, args []string) error

// runJob returns the action of a command that does one job on the source in its
// argument, or without one, on the server that the environment names.
func runJob[R fmt.Stringer](c *console, do func(context.Context, config.Job, monitor.Env) (R, error)) action {
	return func(cmd *cobra.Command, args []string) error {
		source := ""
		if len(args) > 0 {
			source = args[0]
		}
		j, err := config.FromFlags(cmd.Flags(), source)
		if err != nil {
			return err
		}
		r, err := do(cmd.Context(), j, c.env(j.Quiet))
		if err != nil {
			return err
		}
		return c.summarize(r, j.JSON, job.Destinations(j)...)
	}
}

// arguments checks a command's arguments against their names. One in square
// brackets may be left out.
func arguments(names ...string) cobra.PositionalArgs {
	return func(cmd *cobra.Command, args []string) error {
		if len(args) > len(names) {
			hint := ""
			if cmd.Flags().Lookup("output") != nil {
				hint = "; name an output with -o"
			}
			return fmt.Errorf("unexpected argument %q%s", args[len(names)], hint)
		}
		if i := slices.Index(args, ""); i >= 0 {
			return fmt.Errorf("%s is empty", strings.Trim(names[i], "[]"))
		}
		if missing := names[len(args):]; len(missing) > 0 && !strings.HasPrefix(missing[0], "[") {
			return fmt.Errorf("%s is missing: give a path, - or a Neo4j URI", missing[0])
		}
		return nil
	}
}

// sourceArgument lets the SOURCE be left out where the server is named as it is for tag.
func sourceArgument(cmd *cobra.Command, args []string) error {
	isSet := func(variable string) bool { return os.Getenv(variable) != "" }
	if cmd.Flags().Changed("env-file") || slices.ContainsFunc([]string{"NEO4J_URI", "COMMTAG_NEO4J_URI", "COMMTAG_NEO4J_ENV_FILE"}, isSet) {
		return arguments("[SOURCE]")(cmd, args)
	}
	return arguments("SOURCE")(cmd, args)
}

// needSubcommand makes it an error to name none of cmd's subcommands, each of
// which is a noun. Cobra would print the help and succeed.
func needSubcommand(cmd *cobra.Command, noun string) {
	names := strings.Join(lists.Map(cmd.Commands(), (*cobra.Command).Name), ", ")
	cmd.Args = func(_ *cobra.Command, args []string) error {
		if len(args) == 0 {
			return fmt.Errorf("name a %s: %s", noun, names)
		}
		return fmt.Errorf("unknown %s %q; use one of %s", noun, args[0], names)
	}
	// The flags may well be the subcommand's, and its absence is the better thing to hear.
	cmd.FParseErrWhitelist.UnknownFlags = true
	// Only a command with an action has its arguments checked.
	cmd.Run = func(*cobra.Command, []string) {}
}

// refuseFlags fails if any of the named flags was given.
func refuseFlags(cmd *cobra.Command, reason string, names ...string) error {
	if i := slices.IndexFunc(names, cmd.Flags().Changed); i >= 0 {
		return exit.Usagef("--%s %s", names[i], reason)
	}
	return nil
}
