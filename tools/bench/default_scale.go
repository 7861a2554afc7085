package main

import (
	"context"
	"fmt"
	"math/rand/v2"
	"path/filepath"
	"slices"
	"strings"

	"github.com/commtag/commtag/algo"
	"github.com/commtag/commtag/formats"
	"github.com/commtag/commtag/graph"
	"github.com/commtag/commtag/internal/collect/lists"
	"github.com/commtag/commtag/tools/internal/must"
)

// The targets: the leads in mean AMI over Leiden, and the largest community of the Movies graph.
const defaultLead, bestLevelLead, moviesLargest = 0, 0.05, 45

// collapses are the hard graphs on which an earlier default ended far behind Leiden.
var collapses = []string{"ecoli-metabolism", "reed-year", "us-airports", "wikidata-people"}

// mostBehind is the target for how far each of them is behind Leiden in AMI.
const mostBehind = 0.05

func (b *bench) defaultScale(ctx context.Context) {
	b.labelledQuality(ctx)
	b.hardQuality(ctx)
	b.movies(ctx)
	b.noise(ctx)
}

// trialsIn returns the labelled graphs in a folder of the public data, if it is there.
func (b *bench) trialsIn(folder string) []trial {
	dir := filepath.Join(b.data, folder)
	if !hasData(dir) {
		return nil
	}
	return lists.Map(must.Get(filepath.Glob(filepath.Join(dir, "*.edges.gz"))), func(file string) trial {
		stem := strings.TrimSuffix(file, ".edges.gz")
		return labeledFile{filepath.Base(stem), file, stem + ".truth.txt.gz"}.trial()
	})
}

func newAMITable(graphs string) *table {
	return newTable("AMI on the "+graphs+" graphs, all of which were used for tuning",
		"graph", "Infomap", "Leiden", "commtag", "its best level", "called chance")
}

func (b *bench) labelledQuality(ctx context.Context) {
	trials := b.trialsIn("labelled")
	if len(trials) == 0 {
		return
	}
	t := newAMITable("labelled")
	grades := b.gradeAll(ctx, trials, b.repeats)
	for i, f := range grades {
		t.add(trials[i].name, score(f["infomap"]), score(f["leiden"]), score(f["ours"]), score(f["best level"]), ratio(f["warned"]))
	}
	f := means(grades)
	t.add("mean", score(f["infomap"]), score(f["leiden"]), atLeast(f["ours"], f["leiden"]+defaultLead, score),
		atLeast(f["best level"], f["leiden"]+bestLevelLead, score), atMost(f["warned"], 0, ratio))
	fmt.Println(t)
}

func (b *bench) hardQuality(ctx context.Context) {
	trials := b.trialsIn("hard")
	if len(trials) == 0 {
		return
	}
	t := newAMITable("hard")
	for i, f := range b.gradeAll(ctx, trials, b.repeats) {
		name := trials[i].name
		ours := atLeastIf(slices.Contains(collapses, name), f["ours"], f["leiden"]-mostBehind, score)
		t.add(name, score(f["infomap"]), score(f["leiden"]), ours, score(f["best level"]), atMost(f["warned"], 0, ratio))
	}
	fmt.Println(t)
}

func (b *bench) movies(ctx context.Context) {
	path := filepath.Join(b.data, "real", "movies.txt")
	if !hasData(path) {
		return
	}
	g := readGraph(ctx, path, formats.ReadOptions{})
	var counts, largest []float64
	for seed := range uint64(10) {
		res := must.Get(algo.Detect(ctx, g, algo.Options{Seed: seed}))
		counts, largest = append(counts, float64(res.Communities)), append(largest, float64(res.Largest))
	}
	t := newTable("Neo4j's Movies graph, over ten seeds", "fewest communities", "most", "largest community")
	t.add(count(slices.Min(counts)), count(slices.Max(counts)), atMost(slices.Max(largest), moviesLargest, count))
	fmt.Println(t)
}

// noise counts the random graphs and trees that draw the warning.
func (b *bench) noise(ctx context.Context) {
	const seeds = 5
	t := newTable("Graphs without communities", "graph", "nodes", "called chance, of 5")
	for _, degree := range []int{0, 3, 10} {
		for _, nodes := range []int{100, b.scaled(3000, 200)} {
			warned := 0.0
			for seed := range uint64(seeds) {
				g := randomGraph(ctx, nodes, degree, rand.New(rand.NewPCG(seed, 0)))
				res := must.Get(algo.Detect(ctx, g, algo.Options{Threads: b.threads}))
				if res.NoBetterThanChance {
					warned++
				}
			}
			name := fmt.Sprint("random, degree ", degree)
			if degree == 0 {
				name = "random tree"
			}
			t.add(name, fmt.Sprint(nodes), atLeast(warned, seeds, count))
		}
	}
	fmt.Println(t)
}

// randomGraph returns a tree if the mean degree is 0.
func randomGraph(ctx context.Context, nodes, degree int, random *rand.Rand) *graph.Graph {
	var edges [][2]int
	for v := 1; degree == 0 && v < nodes; v++ {
		edges = append(edges, [2]int{v, random.IntN(v)})
	}
	for range nodes * degree / 2 {
		edges = append(edges, [2]int{random.IntN(nodes), random.IntN(nodes)})
	}
	return numberedGraph(ctx, nodes, edges)
}
