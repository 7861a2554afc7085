// Experiments repeats the experiments of the papers behind commtag's
// algorithms, and writes the tables of docs/background/experiments.md and its plots.
//
// From the root of the repository:
//
//	go run ./tools/experiments [--data FOLDER] [--docs FOLDER] [NAME...]
package main

import (
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"os/signal"
	"slices"
	"strings"

	"github.com/spf13/pflag"

	"github.com/commtag/commtag/internal/collect/lists"
	"github.com/commtag/commtag/tools/internal/must"
)

// An experiment fills the section of the page that has its name.
type experiment struct {
	name string
	run  func(context.Context, *lab, *section) // stops by package must
}

var experiments = []experiment{
	{"rings", rings},
	{"real", realNetworks},
	{"mixing", mixing},
	{"spread", spread},
	{"ane", aneClaims},
	{"gn", girvanNewman},
	{"bridges", bridges},
	{"time", timing},
}

// A lab says where the files are and how thorough the experiments are.
type lab struct {
	data, examples, docs string

	runs     int   // seeds for each algorithm on a fixed graph
	graphs   int   // generated graphs for each point of a curve
	shrink   int   // divides the number of nodes of the LFR graphs
	stride   int   // 2 takes every second point of a curve
	timeAt   []int // numbers of nodes
	progress io.Writer
}

func main() {
	l := &lab{
		examples: "examples", runs: 100, graphs: 5, shrink: 1, stride: 1, progress: os.Stderr,
		timeAt: []int{1000, 10_000, 100_000, 500_000},
	}
	pflag.StringVar(&l.data, "data", "", "the `folder` of the public networks, which docs/background/experiments.md lists")
	pflag.StringVar(&l.docs, "docs", "docs/background", "the `folder` of experiments.md and img/")
	pflag.Usage = func() {
		fmt.Fprintf(os.Stderr, "Usage, from the root of the repository:\n  go run ./tools/experiments [flags] [NAME...]\n\n"+
			"The names are %s. None means all.\n\n%s", experimentNames(), pflag.CommandLine.FlagUsages())
	}
	pflag.Parse()

	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt)
	err := l.run(ctx, pflag.Args())
	stop()
	if err != nil {
		fmt.Fprintln(os.Stderr, "experiments:", err)
		os.Exit(1)
	}
}

func experimentNames() string {
	return strings.Join(lists.Map(experiments, func(e experiment) string { return e.name }), ", ")
}

// run runs the named experiments. Without names it runs all whose data is there.
func (l *lab) run(ctx context.Context, names []string) error {
	for _, name := range names {
		if !slices.ContainsFunc(experiments, func(e experiment) bool { return e.name == name }) {
			return fmt.Errorf("there is no experiment %q; choose from %s", name, experimentNames())
		}
	}
	if _, err := os.Stat(l.page()); err != nil {
		return fmt.Errorf("%w; run this from the root of the repository, or set --docs", err)
	}
	for _, e := range experiments {
		if len(names) > 0 && !slices.Contains(names, e.name) {
			continue
		}
		fmt.Fprintln(l.progress, e.name)
		err := must.Try(func() {
			var s section
			e.run(ctx, l, &s)
			l.publish(e.name, &s)
		})
		if errors.Is(err, errNoData) && len(names) == 0 {
			fmt.Fprintln(l.progress, "  left as it was:", err)
			continue
		}
		if err != nil {
			return fmt.Errorf("%s: %w", e.name, err)
		}
	}
	return nil
}
