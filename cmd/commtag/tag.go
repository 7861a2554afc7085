package main

import (
	"github.com/spf13/cobra"

	"github.com/commtag/commtag/cmd/internal/job"
	"github.com/commtag/commtag/cmd/internal/job/output"
	"github.com/commtag/commtag/config"
)

func newTagCommand(c *console) *cobra.Command {
	cmd := &cobra.Command{
		Use:   "tag [URI]",
		Short: "Find communities and bridge nodes in Neo4j, and store them there",
		Long: `Find the communities and bridge nodes of a graph in Neo4j, and store them on the
nodes as the properties community, bridge and bridgeTo. Communities keep their ids
from run to run, and only what changed is written.

Without a URI, the server comes from --env-file or NEO4J_URI. The password comes
from --password-file, --env-file or NEO4J_PASSWORD.`,
		Example: `  commtag tag neo4j://localhost:7687 --label Person --dry-run
  commtag tag --env-file aura.txt --label Person --type KNOWS --key email --index
  commtag tag --label Person --community-property team --max-changed 0.3
  commtag tag --label Person --where 'n.age >= $min' --query-param min=18
  commtag tag --label Person --restore yesterday.csv`,
		Args:              arguments("[URI]"),
		ValidArgsFunction: cobra.NoFileCompletions,
		RunE:              runJob(c, job.Run),
	}
	config.AddFlags(cmd.Flags(), config.Connection, config.Selection, config.Writing, config.Guards,
		config.Detection, config.Weighting, config.Outputs, config.Display, config.Tables)
	config.AddFlag(cmd.Flags(), "max-nodes", "max-edges")
	cmd.Flag("dry-run").Usage = "say what would change, and store nothing; each -o FILE is still written"
	completeChoices(cmd, "to", formatChoices(output.Results))
	return cmd
}
