package main

import (
	"github.com/spf13/cobra"

	"github.com/commtag/commtag/cmd/internal/job"
	"github.com/commtag/commtag/config"
)

func newInfoCommand(c *console) *cobra.Command {
	cmd := &cobra.Command{
		Use:   "info SOURCE",
		Short: "Describe a graph: its format, size, components and attributes",
		Long: `Describe a graph: its format, direction, size, components and attributes.

Edges are counted both as the source lists them and as detection sees them: without
direction, repeats and self-loops. Weights are ignored unless --weight names them,
so a graph with negative ones can be described too.`,
		Example: `  commtag info karate.gml
  commtag info export.csv --source-column from --target-column to --json
  commtag info neo4j://localhost:7687 --label Person`,
		Args: sourceArgument,
		RunE: runJob(c, job.Describe),
	}
	addSourceFlags(cmd)
	config.AddFlags(cmd.Flags(), config.Weighting, config.Display)
	config.AddFlag(cmd.Flags(), "raw-cells")
	return cmd
}
