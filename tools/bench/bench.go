package main

import (
	"cmp"
	"context"
	_ "embed"
	"errors"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"strings"

	"github.com/commtag/commtag/internal/testenv/binary"
	"github.com/commtag/commtag/internal/testenv/cache"
	"github.com/commtag/commtag/internal/testenv/neo4jtest"
	"github.com/commtag/commtag/internal/testenv/pyenv"
	"github.com/commtag/commtag/tools/internal/must"
)

//go:embed requirements.txt
var requirements string

// cachePrefix starts the name of all that the benchmark keeps in the cache.
const cachePrefix = "bench-"

// A bench is what the suites share: the settings, the programs and the folders.
type bench struct {
	settings
	root    string // the checkout
	scratch string // removed by close
	python  string

	binaries map[string]*binary.Binary // by commit; each is built on first use
	servers  []*neo4jtest.Server       // of the suite that is running
}

func newBench(ctx context.Context, s settings) (*bench, error) {
	root, err := exec.CommandContext(ctx, "go", "list", "-m", "-f", "{{.Dir}}").Output()
	if err != nil {
		return nil, fmt.Errorf("run this from the commtag checkout: %w", err)
	}
	cached, err := cache.Root()
	if err != nil {
		return nil, err
	}
	b := &bench{settings: s, root: strings.TrimSpace(string(root)), binaries: map[string]*binary.Binary{}}
	b.plot = cmp.Or(b.plot, filepath.Join(cached, cachePrefix+"detect.svg"))
	if b.python, err = pyenv.Python(ctx, requirements); err != nil {
		return nil, err
	}
	b.scratch, err = os.MkdirTemp("", "commtag-bench-")
	return b, err
}

// run runs a suite, and then closes the servers that it has started.
func (b *bench) run(ctx context.Context, s suite) error {
	err := must.Try(func() { s.run(b, ctx) })
	for _, server := range b.servers {
		err = errors.Join(err, server.Close())
	}
	b.servers = nil
	return err
}

func (b *bench) close() error {
	err := os.RemoveAll(b.scratch)
	for _, built := range b.binaries {
		err = errors.Join(err, built.Remove())
	}
	return err
}

// checkout stands for the code as it is now, in place of a commit.
const checkout = ""

// program returns commtag as it was at a commit of the checkout's history.
func (b *bench) program(ctx context.Context, commit string) *binary.Binary {
	if b.binaries[commit] == nil {
		source := b.root
		if commit != checkout {
			source = filepath.Join(b.scratch, commit)
			execute(exec.CommandContext(ctx, "git", "clone", "--quiet", "--no-checkout", b.root, source))
			execute(exec.CommandContext(ctx, "git", "-C", source, "checkout", "--quiet", commit))
		}
		b.binaries[commit] = must.Get(binary.BuildFrom(ctx, source))
	}
	return b.binaries[commit]
}

// nodeTable is where each run writes its communities, to be scored before the next.
func (b *bench) nodeTable() string { return filepath.Join(b.scratch, "nodes.csv") }

// scaled returns n times the size setting, but at least least.
func (b *bench) scaled(n, least int) int { return max(least, int(float64(n)*b.size)) }
