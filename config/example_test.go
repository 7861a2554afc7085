package config_test

import (
	"fmt"
	"log"
	"path/filepath"

	"github.com/spf13/pflag"

	"github.com/commtag/commtag/config"
)

func ExampleLoad() {
	file, err := config.Load("../examples/karate.yaml", config.LoadOptions{})
	if err != nil {
		log.Fatal(err)
	}
	for _, job := range file.Jobs {
		fmt.Println(job.Name, job.Detect.Algorithm, filepath.ToSlash(job.Source.File))
	}
	// Output:
	// karate multilevel ../examples/karate.gml
	// karate-niblpa niblpa ../examples/karate.gml
}

func ExampleFromFlags() {
	flags := pflag.NewFlagSet("detect", pflag.ExitOnError)
	config.AddFlags(flags, config.Detection)
	if err := flags.Parse([]string{"--min-size", "three", "--start", "cold"}); err != nil {
		log.Fatal(err)
	}
	_, err := config.FromFlags(flags, "karate.gml")
	fmt.Println(err)
	// Output:
	// 2 problems:
	//   --min-size: expected a whole number, 0 or more, found "three"
	//   --start: unknown value "cold"; use one of previous, fresh
}
