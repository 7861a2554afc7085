package main

import (
	"context"
	"errors"

	"github.com/spf13/cobra"

	"github.com/commtag/commtag/cmd/internal/job/explain"
	"github.com/commtag/commtag/cmd/internal/job/monitor"
	"github.com/commtag/commtag/config"
)

func newExplainCommand(c *console) *cobra.Command {
	cmd := &cobra.Command{
		Use:   "explain SOURCE NODE...",
		Short: "Say why a node is in its community, and whether it is a bridge",
		Long: `Print a node's community at each level, its weight towards each community with its
strongest neighbours there, and why it is or is not a bridge. For a node with no
tags, say where it would go. Nothing is written.

It reads the tags that tag stored, or that detect wrote into a graph file. For a
node table, or tags under another name, use --communities. Select and weigh the
graph as that run did. A NODE is a key, or with --caption a caption that is unique.`,
		Example: `  commtag explain edges.csv alice bob --communities nodes.csv
  commtag explain tagged.graphml 17 --json
  commtag explain neo4j://localhost:7687 --label Person --caption name 'Ada Lovelace'`,
		Args: func(cmd *cobra.Command, args []string) error {
			if len(args) == 1 {
				return errors.New("NODE is missing: give a SOURCE and then the key of at least one node")
			}
			return arguments("SOURCE")(cmd, args[:min(1, len(args))])
		},
		RunE: func(cmd *cobra.Command, args []string) error {
			return runJob(c, func(ctx context.Context, j config.Job, env monitor.Env) (*explain.Report, error) {
				return explain.Run(ctx, j, env, args[1:])
			})(cmd, args)
		},
	}
	config.AddFlag(cmd.Flags(), "communities", "caption", "bridge-param", "group-by", "fixed", "max-size",
		"community-count", "seed", "threads")
	config.AddFlags(cmd.Flags(), config.Tables, config.Weighting, config.Display)
	addSourceFlags(cmd)
	config.AddFlag(cmd.Flags(), "raw-cells")
	cmd.Flag("communities").Usage = "read the tags from a `FILE|ATTRIBUTE`; the default is the attribute community"
	cmd.Flags().Func("community-property", "the same as --communities, for the `NAME` that tag was given", func(name string) error {
		return cmd.Flags().Set("communities", name)
	})
	setTopic(cmd.Flag("community-property"), config.Detection)
	return cmd
}
