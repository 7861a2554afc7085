package main

import (
	"context"
	"errors"
	"fmt"
	"io/fs"
	"path/filepath"

	"github.com/commtag/commtag/formats"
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

func (l *lab) load(ctx context.Context, net network) (sample, error) {
	folder := l.data
	if net.example {
		folder = l.examples
	}
	one, err := net.read(ctx, folder)
	if errors.Is(err, fs.ErrNotExist) {
		err = fmt.Errorf("%w: %w", errNoData, err)
	}
	return one, err
}

func (net network) read(ctx context.Context, folder string) (sample, error) {
	opt := formats.ReadOptions{Unweighted: true}
	if net.attribute != "" {
		opt.NodeAttrs = []string{net.attribute}
	}
	g, info, err := formats.ReadGraphFile(ctx, filepath.Join(folder, net.file), opt)
	if err != nil {
		return sample{}, err
	}
	truth := &formats.Table{}
	switch values := info.NodeValues[net.attribute]; {
	case net.table != "":
		truth, err = formats.ReadTableFile(ctx, filepath.Join(folder, net.table), g, formats.TableOptions{})
	case values != nil:
		truth, err = formats.TableOf(values)
	case net.attribute != "":
		err = fmt.Errorf("the nodes of %s lack the attribute %q, which should hold their communities", net.file, net.attribute)
	}
	if err != nil {
		return sample{}, err
	}
	return sample{g, truth.Tags}, nil
}
