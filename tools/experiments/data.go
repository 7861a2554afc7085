package main

import (
	"context"
	"errors"
	"io/fs"
	"path/filepath"

	"github.com/commtag/commtag/formats"
	"github.com/commtag/commtag/tools/internal/must"
)

var errNoData = errors.New("a public network is missing (docs/background/experiments.md lists them, and --data names their folder)")

// A network is a real graph. Its weights and directions are ignored.
type network struct {
	name, file string
	// The known communities are in a node attribute, or a table, or neither.
	attribute, table string
	example          bool // the file comes with commtag
}

var (
	karate      = network{name: "karate", file: "karate.gml", attribute: "faction", example: true}
	dolphins    = network{name: "dolphins", file: "dolphins.gml", table: "dolphins.truth.tsv"}
	polbooks    = network{name: "polbooks", file: "polbooks.gml", attribute: "value"}
	football    = network{name: "football", file: "football.gml", attribute: "value"}
	email       = network{name: "email", file: "out.arenas-email"}
	netscience  = network{name: "netscience", file: "netscience.gml"}
	pgp         = network{name: "PGP", file: "PGP.net"}
	departments = network{name: "email-Eu-core", file: "email-Eu-core.txt", table: "email-Eu-core-department-labels.txt"}
	polblogs    = network{name: "polblogs", file: "polblogs.gml", attribute: "value"}
	cora        = network{name: "cora", file: "cora.gml", attribute: "gt"}
)

func (l *lab) load(ctx context.Context, net network) sample {
	folder := l.data
	if net.example {
		folder = l.examples
	}
	var one sample
	err := must.Try(func() { one = net.read(ctx, folder) })
	if errors.Is(err, fs.ErrNotExist) {
		must.Failf("%w: %w", errNoData, err)
	}
	must.Do(err)
	return one
}

func (net network) read(ctx context.Context, folder string) sample {
	opt := formats.ReadOptions{Unweighted: true}
	if net.attribute != "" {
		opt.NodeAttrs = []string{net.attribute}
	}
	g, info, err := formats.ReadGraphFile(ctx, filepath.Join(folder, net.file), opt)
	must.Do(err)
	switch values := info.NodeValues[net.attribute]; {
	case net.table != "":
		return sample{g, must.Get(formats.ReadTableFile(ctx, filepath.Join(folder, net.table), g, formats.TableOptions{})).Tags}
	case values != nil:
		return sample{g, must.Get(formats.TableOf(values)).Tags}
	case net.attribute != "":
		must.Failf("the nodes of %s lack the attribute %q, which should hold their communities", net.file, net.attribute)
	}
	return sample{g: g}
}
