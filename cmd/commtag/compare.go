package main

import (
	"github.com/spf13/cobra"

	"github.com/commtag/commtag/algo"
	"github.com/commtag/commtag/cmd/internal/job"
	"github.com/commtag/commtag/config"
)

func newCompareCommand(c *console) *cobra.Command {
	cmd := &cobra.Command{
		Use:   "compare SOURCE",
		Short: "Run every algorithm on one graph, and print a table",
		Long: `Run every algorithm on one graph with its default parameters, and print a table.
With --truth, it says how well each finds the known communities, where 1 is perfect.
A star marks a run that did not converge.

Algorithms:
` + describeChoices(algo.Algorithms()),
		Example: `  commtag compare football.gml --truth value
  commtag compare edges.txt --algorithms multilevel,lpa,nilp --json`,
		Args: sourceArgument,
		RunE: runJob(c, job.Compare),
	}
	config.AddFlag(cmd.Flags(), "algorithms", "truth", "seed", "threads", "max-sweeps", "bridges", "min-size", "max-size",
		"community-count", "group-by")
	config.AddFlags(cmd.Flags(), config.Weighting, config.Display)
	addSourceFlags(cmd)
	config.AddFlags(cmd.Flags(), config.Tables)
	config.AddFlag(cmd.Flags(), "raw-cells")
	return cmd
}
