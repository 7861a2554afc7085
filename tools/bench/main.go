// Bench runs commtag beside NetworKit, igraph, NetworkX and Neo4j's Graph Data
// Science library, and prints the results as Markdown tables.
//
//	go run ./tools/bench [flags] [suite...]
//
// With no suite named it runs them all. Run it from the checkout, on an
// otherwise idle machine. The peers are installed and the graphs generated on
// first use, and kept in the user's cache directory.
package main

import (
	"context"
	"errors"
	"flag"
	"fmt"
	"log"
	"os"
	"os/signal"
	"slices"
	"syscall"
)

type suite struct {
	name, summary string
	run           func(*bench, context.Context) // stops by package must
}

// The suites always run in this order. On Linux a child's peak memory is never
// reported below its parent's, so those that work in this process come last.
var suites = []suite{
	{"detect", "each algorithm, and the whole process, against NetworKit's PLP", (*bench).detect},
	{"shapes", "large real graphs and other shapes against PLM, and GVE-Leiden if GVE_LEIDEN names it; the share rule on hubs", (*bench).shapes},
	{"scale", "10 against 100 million edges", (*bench).scale},
	{"via", "--via on 1 against 10 million edges, also with a thing of a million members", (*bench).sharedThings},
	{"read", "each format against igraph; small against large files; refusals", (*bench).read},
	{"names", "ten million weighted edges between text names, against pyarrow", (*bench).names},
	{"tables", "Parquet and workbooks against the same table's CSV; refusals", (*bench).tables},
	{"startup", "the time to start, against the release's", (*bench).startup},
	{"python", "the Python package, against NetworkX's Louvain and igraph's Leiden", (*bench).fromPython},
	{"report", "writing the HTML report, against detecting its communities", (*bench).report},
	{"neo4j", "tag against Graph Data Science, on a throwaway server", onServer("plain", (*bench).neo4j)},
	{"selections", "the same with UUID keys and weights, with --where, and with --query", onServer("uuids", (*bench).neo4jSelections)},
	{"community-nodes", "tag --community-nodes against plain Cypher", onServer("plain", (*bench).communityNodes)},
	{"only-new", "tag --only-new against Graph Data Science, and against a full run", onServer("plain", (*bench).onlyNew)},
	{"via-gds", "tag --via against Graph Data Science's node similarity and Leiden", (*bench).viaBesideGDS},
	{"similar-scale", "a million nodes with embeddings, against their edges alone", (*bench).similarScale},
	{"similar-neo4j", "tag --similar-by against Graph Data Science's nearest neighbours and Leiden", (*bench).similarNeo4j},
	{"similar", "--similar-by on real graphs, beside Leiden with exact nearest neighbours; shuffled attributes; stability", (*bench).similar},
	{"small", "real graphs of 5,000 to 30,000 edges against igraph's Leiden", (*bench).small},
	{"scores-time", "the time that --scores adds to a run", (*bench).scoresCost},
	{"serial", "the serial shares of reading and detection, and the speed-ups that they predict", (*bench).serial},
	{"spark-scale", "100 million edges on a throwaway Spark cluster: the memory of each process", (*bench).sparkScale},
	{"spark", "10 million edges on Spark, against a local run and GraphFrames", (*bench).spark},
	{"quality", "known communities and bridges, beside igraph's LPA, Leiden and Infomap", (*bench).quality},
	{"fixed", "fixed nodes, beside igraph's label propagation with the same ones", (*bench).fixed},
	{"labelled", "the default and its levels on more labelled graphs and on hard ones, beside Leiden; graphs without communities", (*bench).defaultScale},
	{"scores", "how well bridgeScore ranks planted bridges, and the nodes that a small edit rewrites", (*bench).scores},
	{"lasting", "graphs that grow, shrink and are rewired over twenty runs, against a fresh run", (*bench).lasting},
	{"month", "a month of the minutely and nightly jobs on a throwaway Neo4j, against a fresh run", (*bench).month},
	{"stability", "the nodes that get another id after a small edit", (*bench).stability},
}

type settings struct {
	repeats, threads int
	size             float64
	data, plot       string
}

func main() {
	log.SetFlags(0)
	var s settings
	flag.IntVar(&s.repeats, "repeats", 3, "runs behind each median; in quality, graphs or seeds behind each mean")
	flag.IntVar(&s.threads, "threads", 2, "threads for commtag and for the peers")
	flag.Float64Var(&s.size, "size", 1, "multiplies the size of the generated graphs; the targets are for 1")
	flag.StringVar(&s.data, "data", "", "`folder` of the public graphs that docs/background/performance.md lists; without it their rows are skipped")
	flag.StringVar(&s.plot, "plot", "", "SVG `file` for the detect suite's plot (default: in the cache)")
	flag.Usage = usage
	flag.Parse()

	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt, syscall.SIGTERM)
	err := run(ctx, s, flag.Args())
	stop()
	if err != nil {
		log.Fatal("bench: ", err)
	}
}

func usage() {
	log.Print("Usage: go run ./tools/bench [flags] [suite...]\n\nSuites:")
	for _, s := range suites {
		log.Printf("  %-15s %s", s.name, s.summary)
	}
	log.Print("\nFlags:")
	flag.PrintDefaults()
}

func run(ctx context.Context, s settings, names []string) error {
	if s.repeats < 1 || s.threads < 1 || !(s.size > 0) {
		return errors.New("-repeats, -threads and -size must be positive")
	}
	for _, name := range names {
		if !slices.ContainsFunc(suites, func(s suite) bool { return s.name == name }) {
			return fmt.Errorf("no suite is named %q; flags come first, and -help lists the suites", name)
		}
	}
	b, err := newBench(ctx, s)
	if err != nil {
		return err
	}

	fmt.Printf("Threads: %d. Repeats: %d. Size: %g.\n\n", s.threads, s.repeats, s.size)
	var failures []error
	for _, suite := range suites {
		if ctx.Err() != nil || len(names) > 0 && !slices.Contains(names, suite.name) {
			continue
		}
		if err := b.run(ctx, suite); err != nil {
			failures = append(failures, fmt.Errorf("%s: %w", suite.name, err))
		}
	}
	return errors.Join(append(failures, b.close())...)
}
