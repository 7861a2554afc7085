package main

import (
	"context"
	"encoding/json"
	"fmt"
	"os"
	"path/filepath"
	"strings"

	"github.com/commtag/commtag/formats"
)

// The targets for --similar-by.
const (
	similarMeanAMI, similarEmbeddingAMI = 0.45, 0.58
	similarLoss, shuffledLoss           = 0.06, 0.02
	similarMoved                        = 0.03
)

// An attributed is a graph with a table of attributes and known communities.
type attributed struct {
	name, edges, nodes, truth string
	flags                     []any
}

// attributedGraphs finds each NAME.nodes.csv.gz and NAME.embeddings.parquet, the former first.
func attributedGraphs(ctx context.Context, folder string) (graphs []attributed, err error) {
	for _, ending := range []string{".nodes.csv.gz", ".embeddings.parquet"} {
		tables, _ := filepath.Glob(filepath.Join(folder, "*"+ending))
		for _, table := range tables {
			stem := strings.TrimSuffix(table, ending)
			g := attributed{name: filepath.Base(stem), edges: stem + ".edges.gz", nodes: table, truth: stem + ".truth.txt.gz"}
			if g.hasEmbeddings() {
				g.name += "-embeddings"
			}
			_, info, err := formats.ReadGraphFile(ctx, table, formats.ReadOptions{Layout: "nodes"})
			if err != nil {
				return nil, err
			}
			for _, name := range info.NodeAttrs {
				g.flags = append(g.flags, "--similar-by", name)
			}
			graphs = append(graphs, g)
		}
	}
	return graphs, nil
}

func (g attributed) hasEmbeddings() bool { return strings.HasSuffix(g.nodes, ".parquet") }

// similar scores --similar-by on real graphs, and sees how far its communities last.
func (b *bench) similar(ctx context.Context) error {
	folder := filepath.Join(b.data, "attributed")
	if !hasData(folder) {
		return nil
	}
	graphs, err := attributedGraphs(ctx, folder)
	if err != nil {
		return err
	}
	quality := newTable("AMI with the nodes' attributes", "graph", "Leiden, edges", "Leiden, edges and exact neighbours",
		"commtag, edges", "commtag, --similar-by", "its loss against the edges", "loss with shuffled attributes")
	lasting := newTable("Nodes that move, with --similar-by", "graph", "one thread and another order", "unchanged rerun", "1% of the nodes added")
	mean, counted := figures{}, 0.0
	for _, g := range graphs {
		variants, err := cached("attributed-"+g.name, func(d dataset) error {
			return b.script("attributed.py", []any{"variants", d, g.edges, g.nodes}).run(ctx)
		})
		if err != nil {
			return err
		}
		f, err := b.gradeAttributed(ctx, g, variants)
		if err != nil {
			return err
		}
		ours := score(f["similar"])
		if g.hasEmbeddings() {
			ours = atLeast(f["similar"], similarEmbeddingAMI, score)
		} else {
			counted++
			for name, ami := range f {
				mean[name] += ami
			}
		}
		quality.add(g.name, score(f["edges"]), score(f["both"]), score(f["plain"]), ours,
			atMost(f["plain"]-f["similar"], similarLoss, score), atMost(f["plain"]-f["shuffled"], shuffledLoss, score))
		moved, err := b.movedAttributed(ctx, g, variants)
		if err != nil {
			return err
		}
		lasting.add(g.name, atMost(moved[0], 0, percent), atMost(moved[1], 0, percent), atMost(moved[2], similarMoved, percent))
	}
	quality.add("mean, without the embeddings", score(mean["edges"]/counted), score(mean["both"]/counted), score(mean["plain"]/counted),
		atLeast(mean["similar"]/counted, similarMeanAMI, score))
	fmt.Println(quality)
	fmt.Println(lasting)
	return nil
}

func (b *bench) detectAttributed(g attributed, edges, nodes string, flags ...any) task {
	return b.detection(edges, append(append([]any{"--nodes", nodes}, g.flags...), flags...)...)
}

// gradeAttributed returns the mean AMI of the peers' runs and ours, over as many seeds as there are repeats.
func (b *bench) gradeAttributed(ctx context.Context, g attributed, variants dataset) (figures, error) {
	mean := figures{}
	for seed := range b.repeats {
		f, err := b.attributedPeers(ctx, g, seed+1)
		if err != nil {
			return nil, err
		}
		flags := []any{"--truth", g.truth, "--seed", seed}
		for name, run := range map[string]task{
			"plain":    b.detection(g.edges, append(flags, "--nodes", g.nodes)...),
			"similar":  b.detectAttributed(g, g.edges, g.nodes, flags...),
			"shuffled": b.detectAttributed(g, g.edges, variants.file("shuffled.parquet"), flags...),
		} {
			summary, err := run(ctx)
			if err != nil {
				return nil, err
			}
			f[name] = summary["truth.ami"]
		}
		for name, ami := range f {
			mean[name] += ami / float64(b.repeats)
		}
	}
	return mean, nil
}

func (b *bench) attributedPeers(ctx context.Context, g attributed, seed int) (f figures, err error) {
	file, err := cachedFile(fmt.Sprintf("attributed-%s-peers-seed%d.json", g.name, seed), func(file string) error {
		return b.script("attributed.py", []any{"peers", file, seed, g.edges, g.nodes, g.truth}).run(ctx)
	})
	if err != nil {
		return nil, err
	}
	text, err := os.ReadFile(file)
	if err != nil {
		return nil, err
	}
	err = json.Unmarshal(text, &f)
	return f, err
}

// movedAttributed returns the share of the nodes that move in each of the columns of the table.
func (b *bench) movedAttributed(ctx context.Context, g attributed, variants dataset) (moved []float64, err error) {
	variant := func(name string, flags ...any) task {
		return b.detectAttributed(g, variants.file(name+".txt"), variants.file(name+".parquet"), flags...)
	}
	whole, fewer := filepath.Join(b.scratch, g.name+".csv"), filepath.Join(b.scratch, g.name+"-fewer.csv")
	if err := runAll(ctx, b.detectAttributed(g, g.edges, g.nodes, "-o", whole), variant("fewer", "-o", fewer)); err != nil {
		return nil, err
	}
	for _, run := range []task{
		variant("reordered", "--previous", whole, "--start", "fresh", "--threads", 1),
		b.detectAttributed(g, g.edges, g.nodes, "--previous", whole),
		b.detectAttributed(g, g.edges, g.nodes, "--previous", fewer),
	} {
		f, err := run(ctx)
		if err != nil {
			return nil, err
		}
		moved = append(moved, f["changes.moved"]/(f["changes.moved"]+f["changes.kept"]))
	}
	return moved, nil
}
