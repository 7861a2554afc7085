package config

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/commtag/commtag/algo"
	"github.com/commtag/commtag/internal/remedy"
)

// Spark says where a job runs that one machine cannot hold. The job's paths are
// then as the cluster sees them.
type Spark struct {
	// URI is that of a Spark Connect server. It is empty for a local job.
	URI string
	// WorkDir is where the run may keep a folder of its own.
	WorkDir string
	// MaxLocalEdges is the largest graph that this machine takes. Zero means 4 million.
	MaxLocalEdges int
	// Partitions is the number of parts that the graph is cut into. Zero means the cluster's own parallelism.
	Partitions int
	// WorkerBinary is the path, on this machine, of a commtag for the workers. Empty means this one.
	WorkerBinary string
}

var sparkSettings = topic(Cluster, []*setting{
	{key: remedy.Spark.Key, flag: "spark", guess: "remote", help: "run on the Spark cluster at `sc://HOST:PORT`, which then reads and writes the tables",
		field: func(d *draft) any { return &d.Spark.URI }},
	{key: "spark.work_dir", flag: "work-dir", path: true, help: "the cluster's `FOLDER` for the run's own files",
		field: func(d *draft) any { return &d.Spark.WorkDir }},
	{key: "spark.max_local_edges", flag: "max-local-edges", help: "shrink the graph on the cluster until it has `N` edges or fewer (default 4 million)",
		field: func(d *draft) any { return &d.Spark.MaxLocalEdges }},
	{key: "spark.partitions", flag: "spark-partitions", help: "cut the graph into `N` parts, which never changes the result (default the cluster's parallelism)",
		field: func(d *draft) any { return &d.Spark.Partitions }},
	{key: "spark.worker_binary", flag: "worker-binary", path: true, help: "send the workers the commtag in `FILE`, a build for their platform (default this one)",
		field: func(d *draft) any { return &d.Spark.WorkerBinary }},
})

// onSpark are the keys that a run on Spark honours, beside those about Spark, schedules and display.
var onSpark = []string{
	keyFile, "source.from", "source.separator", "source.decimal", "source.header", "source.source_column", "source.target_column",
	"source.directed", "source.undirected", "source.max_nodes", "source.max_edges", "source.weight", "source.unweighted", "source.count_repeats",
	"detect.algorithm", "detect.params", "detect.seed", "detect.threads", "detect.max_sweeps", "detect.bridges", "detect.bridge_params",
	"detect.previous", "detect.start", "outputs", "to", "raw_cells",
}

// checkSpark refuses each setting that a run on Spark would have to ignore.
func (b *builder) checkSpark() {
	uri, wanted := b.values[remedy.Spark.Key]
	wanted = wanted && b.Spark.URI != ""
	for _, s := range b.wanted {
		v, given := b.values[s.key]
		switch {
		case !given || v.rank == byDefault:
		case !wanted && s.topic == Cluster && s.key != remedy.Spark.Key && (v.rank == byJob || v.rank == byFlag):
			b.problems.add(v.place, remedy.Errorf("applies only with %s", remedy.Spark))
		case wanted && !slices.Contains([]Topic{Cluster, Connection, Display, Serving, unattended}, s.topic) && !slices.Contains(onSpark, s.key):
			b.problems.add(v.place, errors.New("cannot be honoured on Spark; leave it out, or run locally"))
		}
	}
	if wanted {
		b.problems.add(b.placeOf(uri), b.validateSpark(b.values["detect.start"]))
	}
}

func (b *builder) validateSpark(start value) error {
	var errs []error
	refuse := func(format string, args ...any) { errs = append(errs, remedy.Errorf(format, args...)) }
	if b.Source.File == "" || b.Source.File == "-" || b.writes {
		refuse("the source must be a table that the cluster can read, not Neo4j or standard input")
	}
	if b.Spark.WorkDir == "" {
		refuse("name a folder that the cluster may write in with %s", remedy.WorkDir)
	}
	if b.Spark.MaxLocalEdges < 0 {
		refuse("%s is %d; use a positive number", remedy.MaxLocalEdges, b.Spark.MaxLocalEdges)
	}
	if only := algo.Algorithms()[0].Name; b.Detect.Algorithm != "" && b.Detect.Algorithm != only {
		refuse("only %s runs on Spark; leave out %s, or run locally", only, remedy.Algorithm)
	}
	if rules := []string{"", "share", "none"}; !slices.Contains(rules, b.Detect.Bridges) {
		errs = append(errs, fmt.Errorf("the bridge rule %s does not run on Spark; use %s", b.Detect.Bridges, strings.Join(rules[1:], " or ")))
	}
	if !b.Fresh && start.rank != byDefault {
		refuse("there is no warm start on Spark, where %s only lends its ids; leave out %s", remedy.Previous, remedy.Start)
	}
	return errors.Join(errs...)
}
