package main

import (
	"context"
	"encoding/json"
	"fmt"
	"log"
	"os"
	"path/filepath"
	"strings"

	"github.com/commtag/commtag/internal/testenv/cache"
	"github.com/commtag/commtag/tools/internal/must"
)

// cached returns a folder in the cache, which fill makes if it is missing.
func cached(name string, fill func(dataset)) dataset {
	return dataset(must.Get(cache.Dir(cachePrefix+name, func(dir string) error {
		log.Print("making ", name)
		return must.Try(func() { fill(dataset(dir)) })
	})))
}

// cachedFile is cached for a single file.
func cachedFile(name string, create func(path string)) string {
	return cached(name, func(d dataset) { create(d.file(name)) }).file(name)
}

// A dataset is a folder in the cache that holds one graph.
type dataset string

func (d dataset) file(name string) string { return filepath.Join(string(d), name) }
func (d dataset) name() string            { return strings.TrimPrefix(filepath.Base(string(d)), cachePrefix) }
func (d dataset) edges() string           { return d.file("edges.txt") }
func (d dataset) truth() string           { return d.file("truth.csv") }

// generate returns the graph that graphs.py makes from the arguments.
func (b *bench) generate(ctx context.Context, kind string, args ...any) dataset {
	name := kind
	for _, word := range words(args) {
		name += "-" + filepath.Base(word)
	}
	return cached(name, func(d dataset) { b.script("graphs.py", append([]any{kind, d}, args...)...)(ctx) })
}

// lfr returns the graph that the speed targets are set on, or a smaller one of its kind.
func (b *bench) lfr(ctx context.Context, nodes int) dataset {
	return b.generate(ctx, "lfr", b.scaled(nodes, 3000), 20, 200, 20, 1000, 0.3, 1)
}

// generateLFR makes the kind of graph that lfr does with commtag's generator, as
// NetworKit's is too slow for a hundred million edges.
func (b *bench) generateLFR(ctx context.Context, nodes int, mu float64, outputs ...any) {
	args := []any{"generate", "lfr", "--nodes", nodes, "--degree", 20, "--max-degree", 200, "--min-size", 20, "--max-size", 1000, "--mu", mu}
	b.commtag(append(args, outputs...)...)(ctx)
}

func (b *bench) ownLFR(ctx context.Context, nodes int) string {
	return cachedFile(fmt.Sprintf("own-lfr-%d.txt", nodes), func(path string) { b.generateLFR(ctx, nodes, 0.3, "-o", path) })
}

func (b *bench) parquetLFR(ctx context.Context, nodes int, mu float64) dataset {
	return cached(fmt.Sprintf("own-lfr-%d-%g-parquet", nodes, mu), func(d dataset) {
		b.generateLFR(ctx, nodes, mu, "-o", d.file("edges.parquet"), "--truth-output", d.truth())
	})
}

// readJSON returns what a script has written.
func readJSON[T any](path string) (value T) {
	if err := json.Unmarshal(must.Get(os.ReadFile(path)), &value); err != nil {
		must.Failf("%s: %w", path, err)
	}
	return value
}

// hasData reports whether public graphs are there, and says so if they are not.
func hasData(path string) bool {
	_, err := os.Stat(path)
	if err != nil {
		log.Printf("skipped: %v; -data names the folder of public graphs", err)
	}
	return err == nil
}
