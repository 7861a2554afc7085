package main

import (
	"context"
	"fmt"
	"os"
	"path/filepath"

	"github.com/commtag/commtag/algo"
	"github.com/commtag/commtag/formats"
	"github.com/commtag/commtag/graph"
	"github.com/commtag/commtag/tools/internal/must"
)

const fewestEdges, mostEdges, smallTime = 5000, 30_000, 1

// smallSeeds is how many seeds each time is the mean of. Leiden's number of rounds varies much with the seed.
const smallSeeds = 5

var smallRealGraphs = []string{"PGP.net", "ca-GrQc.txt", "cora.cites", "email-Eu-core.txt", "out.arenas-email", "polblogs.gml", "power.gml"}

// small times the default on the public graphs of the size that most people have.
func (b *bench) small(ctx context.Context) {
	if !hasData(filepath.Join(b.data, "real")) {
		return
	}
	paths := must.Get(filepath.Glob(filepath.Join(b.data, "labelled", "*.edges.gz")))
	for _, name := range smallRealGraphs {
		paths = append(paths, filepath.Join(b.data, "real", name))
	}
	t := newTable("Small real graphs: multilevel against igraph's Leiden, run until it converges", "graph", "edges", "Leiden", "multilevel", "of Leiden's time")
	var ratios []float64
	for _, path := range paths {
		g := readGraph(ctx, path, formats.ReadOptions{Unweighted: true})
		if g.Size() < fewestEdges || g.Size() > mostEdges {
			continue
		}
		name, edges := filepath.Base(path), filepath.Join(b.scratch, "edges.txt")
		must.Do(os.WriteFile(edges, numberedEdges(g), 0o644))
		runs := b.alternate(ctx, name, b.peer("igraph_leiden", edges, smallSeeds), b.meanDetection(g))
		peer, ours := runs[0][detectTime], runs[1][detectTime]
		t.add(name, fmt.Sprint(g.Size()), milliseconds(peer), milliseconds(ours), ratio(ours/peer))
		ratios = append(ratios, ours/peer)
	}
	t.add("geometric mean", "", "", "", atMost(geometricMean(ratios), smallTime, ratio))
	fmt.Println(t)
}

func numberedEdges(g *graph.Graph) []byte {
	var text []byte
	for v, w := range edgesOf(g) {
		text = fmt.Appendln(text, v, w)
	}
	return text
}

func (b *bench) meanDetection(g *graph.Graph) task {
	return func(ctx context.Context) figures {
		f := figures{}
		for seed := range uint64(smallSeeds) {
			res := must.Get(algo.Detect(ctx, g, algo.Options{Seed: seed, Threads: b.threads}))
			f[detectTime] += res.DetectTime.Seconds() / smallSeeds
		}
		return f
	}
}
