package main

import (
	"github.com/spf13/cobra"

	"github.com/commtag/commtag/cmd/internal/job"
	"github.com/commtag/commtag/cmd/internal/job/output"
	"github.com/commtag/commtag/config"
)

func newDetectCommand(c *console) *cobra.Command {
	cmd := &cobra.Command{
		Use:   "detect SOURCE",
		Short: "Find communities and bridge nodes, and write them to files",
		Long: `Find the communities and bridge nodes of a graph, print a summary, and write each
-o FILE. The SOURCE is a path, - or a Neo4j URI (default NEO4J_URI), and is never changed.

An output's extension says what it is. A node table has the columns node, community,
bridge and bridgeTo. A graph format holds the whole source graph, with those added.
` + describeOutputs(output.Results) + `
Add .gz or .zst to compress it. With --levels, tables and graphs also hold
communities: the node's community at every level, finest first.`,
		Example: `  commtag detect karate.gml
  commtag detect edges.csv -o communities.csv -o tagged.graphml -o report.html
  commtag detect football.gml -a niblpa -p alpha=0.5 --truth value
  commtag detect edges.csv --levels -o nodes.csv --community-output groups.csv
  commtag detect today.csv --previous yesterday-nodes.csv -o today-nodes.csv
  commtag detect neo4j://localhost:7687 --label Person --type KNOWS -o -`,
		Args: sourceArgument,
		RunE: runJob(c, job.Run),
	}
	config.AddFlags(cmd.Flags(), config.Outputs, config.Detection, config.Weighting, config.Guards, config.Display)
	addSourceFlags(cmd)
	config.AddFlags(cmd.Flags(), config.Tables, config.Cluster)
	completeChoices(cmd, "to", formatChoices(output.Results))
	return cmd
}
