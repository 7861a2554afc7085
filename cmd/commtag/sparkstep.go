package main

import (
	"github.com/spf13/cobra"

	"github.com/commtag/commtag/cmd/internal/spark"
	"github.com/commtag/commtag/cmd/internal/spark/distributed"
)

func newSparkStepCommand(c *console) *cobra.Command {
	return &cobra.Command{
		Use:    spark.WorkerCommand + " STEP",
		Short:  "Do one step of detect --spark, on a worker",
		Hidden: true,
		Args:   cobra.ExactArgs(1),
		RunE: func(_ *cobra.Command, args []string) error {
			return distributed.Serve(args[0], c.stdin, c.stdout)
		},
	}
}
