package main

import (
	"context"
	"fmt"
	"path/filepath"
	"strings"

	"github.com/commtag/commtag/formats"
	"github.com/commtag/commtag/tools/internal/must"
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
func attributedGraphs(ctx context.Context, folder string) (graphs []attributed) {
	for _, ending := range []string{".nodes.csv.gz", ".embeddings.parquet"} {
		tables, _ := filepath.Glob(filepath.Join(folder, "*"+ending))
		for _, table := range tables {
			stem := strings.TrimSuffix(table, ending)
			g := attributed{name: filepath.Base(stem), edges: stem + ".edges.gz", nodes: table, truth: stem + ".truth.txt.gz"}
			if g.hasEmbeddings() {
				g.name += "-embeddings"
			}
			_, info, err := formats.ReadGraphFile(ctx, table, formats.ReadOptions{Layout: "nodes"})
			must.Do(err)
			for _, name := range info.NodeAttrs {
				g.flags = append(g.flags, "--similar-by", name)
			}
			graphs = append(graphs, g)
		}
	}
	return graphs
}

func (g attributed) hasEmbeddings() bool { return strings.HasSuffix(g.nodes, ".parquet") }

// similar scores --similar-by on real graphs, and sees how far its communities last.
func (b *bench) similar(ctx context.Context) {
	folder := filepath.Join(b.data, "attributed")
	if !hasData(folder) {
		return
	}
	graphs := attributedGraphs(ctx, folder)
	quality := newTable("AMI with the nodes' attributes", "graph", "Leiden, edges", "Leiden, edges and exact neighbours",
		"commtag, edges", "commtag, --similar-by", "its loss against the edges", "loss with shuffled attributes")
	lasting := newTable("Nodes that move, with --similar-by", "graph", "one thread and another order", "unchanged rerun", "1% of the nodes added")
	var withoutEmbeddings []figures
	for _, g := range graphs {
		variants := cached("attributed-"+g.name, func(d dataset) {
			b.script("attributed.py", "variants", d, g.edges, g.nodes)(ctx)
		})
		f := b.gradeAttributed(ctx, g, variants)
		if !g.hasEmbeddings() {
			withoutEmbeddings = append(withoutEmbeddings, f)
		}
		ours := atLeastIf(g.hasEmbeddings(), f["similar"], similarEmbeddingAMI, score)
		quality.add(g.name, score(f["edges"]), score(f["both"]), score(f["plain"]), ours,
			atMost(f["plain"]-f["similar"], similarLoss, score), atMost(f["plain"]-f["shuffled"], shuffledLoss, score))
		moved := b.movedAttributed(ctx, g, variants)
		lasting.add(g.name, atMost(moved[0], 0, percent), atMost(moved[1], 0, percent), atMost(moved[2], similarMoved, percent))
	}
	mean := means(withoutEmbeddings)
	quality.add("mean, without the embeddings", score(mean["edges"]), score(mean["both"]), score(mean["plain"]),
		atLeast(mean["similar"], similarMeanAMI, score))
	fmt.Println(quality)
	fmt.Println(lasting)
}

func (b *bench) detectAttributed(g attributed, edges, nodes string, flags ...any) task {
	return b.detection(edges, append(append([]any{"--nodes", nodes}, g.flags...), flags...)...)
}

// gradeAttributed returns the mean AMI of the peers' runs and ours, over as many seeds as there are repeats.
func (b *bench) gradeAttributed(ctx context.Context, g attributed, variants dataset) figures {
	var runs []figures
	for seed := range b.repeats {
		f := b.attributedPeers(ctx, g, seed+1)
		flags := []any{"--truth", g.truth, "--seed", seed}
		ami := func(run task) float64 { return run(ctx)["truth.ami"] }
		f["plain"] = ami(b.detection(g.edges, append(flags, "--nodes", g.nodes)...))
		f["similar"] = ami(b.detectAttributed(g, g.edges, g.nodes, flags...))
		f["shuffled"] = ami(b.detectAttributed(g, g.edges, variants.file("shuffled.parquet"), flags...))
		runs = append(runs, f)
	}
	return means(runs)
}

func (b *bench) attributedPeers(ctx context.Context, g attributed, seed int) figures {
	file := cachedFile(fmt.Sprintf("attributed-%s-peers-seed%d.json", g.name, seed), func(file string) {
		b.script("attributed.py", "peers", file, seed, g.edges, g.nodes, g.truth)(ctx)
	})
	return readJSON[figures](file)
}

// movedAttributed returns the share of the nodes that move in each of the columns of the table.
func (b *bench) movedAttributed(ctx context.Context, g attributed, variants dataset) (moved []float64) {
	variant := func(name string, flags ...any) task {
		return b.detectAttributed(g, variants.file(name+".txt"), variants.file(name+".parquet"), flags...)
	}
	whole, fewer := filepath.Join(b.scratch, g.name+".csv"), filepath.Join(b.scratch, g.name+"-fewer.csv")
	runAll(ctx, b.detectAttributed(g, g.edges, g.nodes, "-o", whole), variant("fewer", "-o", fewer))
	for _, run := range []task{
		variant("reordered", "--previous", whole, "--start", "fresh", "--threads", 1),
		b.detectAttributed(g, g.edges, g.nodes, "--previous", whole),
		b.detectAttributed(g, g.edges, g.nodes, "--previous", fewer),
	} {
		f := run(ctx)
		moved = append(moved, f["changes.moved"]/(f["changes.moved"]+f["changes.kept"]))
	}
	return moved
}
