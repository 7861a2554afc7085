package main

import (
	"errors"

	"github.com/spf13/cobra"

	"github.com/commtag/commtag/cmd/internal/job"
	"github.com/commtag/commtag/config"
)

func newUntagCommand(c *console) *cobra.Command {
	cmd := &cobra.Command{
		Use:   "untag [URI] --label LABEL",
		Short: "Remove the tags that tag stored in Neo4j",
		Long: `Remove the properties that tag wrote from the nodes with the given labels. Values
that commtag did not write are left alone, but community nodes go, live or retired,
with all that you added to them. When the last tag goes, so does the job record,
and community ids start again from 0. If you tagged with --community-property,
give it here too.`,
		Example: `  commtag untag neo4j://localhost:7687 --label Person --dry-run
  commtag untag --label Person --community-property team`,
		Args: cobra.MatchAll(arguments("[URI]"), func(cmd *cobra.Command, _ []string) error {
			if !cmd.Flags().Changed("label") {
				return errors.New("--label is required: name the nodes whose tags to remove")
			}
			return nil
		}),
		ValidArgsFunction: cobra.NoFileCompletions,
		RunE:              runJob(c, job.Untag),
	}
	config.AddFlag(cmd.Flags(), "label", "community-property", "dry-run", "wait", "no-lock")
	config.AddFlags(cmd.Flags(), config.Connection, config.Display)
	cmd.Flag("label").Usage = "untag the nodes with this `LABEL`; required, and repeatable"
	return cmd
}
