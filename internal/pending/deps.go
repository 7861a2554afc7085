//go:build pending

// Package pending pins the dependencies of design that no package imports yet.
package pending

import (
	_ "github.com/go-viper/mapstructure/v2"
	_ "github.com/klauspost/compress/zstd"
	_ "github.com/neo4j/neo4j-go-driver/v5/neo4j"
	_ "github.com/pelletier/go-toml/v2"
	_ "github.com/prometheus/client_golang/prometheus/promhttp"
	_ "github.com/robfig/cron/v3"
	_ "github.com/rogpeppe/go-internal/testscript"
	_ "github.com/schollz/progressbar/v3"
	_ "github.com/spf13/cobra"
	_ "github.com/spf13/pflag"
	_ "github.com/spf13/viper"
	_ "go.yaml.in/yaml/v3"
	_ "golang.org/x/sync/errgroup"
	_ "golang.org/x/term"
	_ "golang.org/x/text/encoding/htmlindex"
	_ "gonum.org/v1/gonum/graph/community"
	_ "gonum.org/v1/plot/plotutil"
	_ "pgregory.net/rapid"
)
