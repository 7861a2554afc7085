package main

import (
	"github.com/spf13/cobra"

	"github.com/commtag/commtag/cmd/internal/job"
	"github.com/commtag/commtag/config"
)

func newScoreCommand(c *console) *cobra.Command {
	cmd := &cobra.Command{
		Use:   "score SOURCE --communities FILE|ATTRIBUTE",
		Short: "Measure a partition made elsewhere",
		Long: `Measure a partition of a graph: its modularity and, with --truth, how well it agrees
with the known communities. Either may be a table of node and community, a Pajek
.clu file, or the name of a node attribute.

For the modularity, a node without a community counts as a community of its own.
A partition that comes with levels is measured at each.`,
		Example: `  commtag score football.gml --communities value
  commtag score edges.txt --communities leiden.csv --truth departments.tsv
  commtag score neo4j://localhost:7687 --label Person --communities louvainId`,
		Args: sourceArgument,
		RunE: runJob(c, job.Score),
	}
	config.AddFlag(cmd.Flags(), "communities", "truth")
	config.AddFlags(cmd.Flags(), config.Tables, config.Weighting, config.Display)
	addSourceFlags(cmd)
	config.AddFlag(cmd.Flags(), "raw-cells")
	return cmd
}
