package job

import (
	"slices"
	"testing"

	"github.com/commtag/commtag/cmd/internal/job/monitor"
	"github.com/commtag/commtag/cmd/internal/spark"
	"github.com/commtag/commtag/config"
)

func TestARunOnSparkPassesOnTheWarningsAboutItsSettings(t *testing.T) {
	j := config.Job{
		Source:   config.Source{File: "/edges.csv"},
		Spark:    config.Spark{URI: "sc://localhost", WorkDir: "/work"},
		Warnings: []string{"--weight is given more than once"},
	}
	m := monitor.New(monitor.Env{})
	err := withSpark(j, m, func(spark.Options) error { return nil }) // connects to nothing
	if err != nil || !slices.Equal(m.Warnings, j.Warnings) {
		t.Errorf("got %v and the warnings %q, want %q", err, m.Warnings, j.Warnings)
	}
}
