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
)

// The targets: the leads in mean AMI over Leiden, and the largest community of the Movies graph.
const defaultLead, bestLevelLead, moviesLargest = 0, 0.05, 45

// collapses are the hard graphs on which an earlier default ended far behind Leiden.
var collapses = []string{"ecoli-metabolism", "reed-year", "us-airports", "wikidata-people"}

// mostBehind is the target for how far each of them is behind Leiden in AMI.
const mostBehind = 0.05

func (b *bench) defaultScale(ctx context.Context) error {
	return inTurn(ctx, b.labelledQuality, b.hardQuality, b.movies, b.noise)
}

// gradeFolder grades the labelled graphs in a folder of the public data, if it is there.
func (b *bench) gradeFolder(ctx context.Context, folder string) ([]trial, []grade, error) {
	dir := filepath.Join(b.data, folder)
	if !hasData(dir) {
		return nil, nil, nil
	}
	files, err := filepath.Glob(filepath.Join(dir, "*.edges.gz"))
	if err != nil {
		return nil, nil, err
	}
	var trials []trial
	for _, file := range files {
		name := strings.TrimSuffix(filepath.Base(file), ".edges.gz")
		trials = append(trials, trial{name, func(ctx context.Context, seed int) (grade, error) {
			return b.grade(ctx, name, seed, file, filepath.Join(dir, name+".truth.txt.gz"))
		}})
	}
	grades, err := b.gradeAll(ctx, trials, b.repeats)
	return trials, grades, err
}

func newAMITable(graphs string) *table {
	return newTable("AMI on the "+graphs+" graphs, all of which were used for tuning",
		"graph", "Infomap", "Leiden", "commtag", "its best level", "called chance")
}

func (b *bench) labelledQuality(ctx context.Context) error {
	trials, grades, err := b.gradeFolder(ctx, "labelled")
	if err != nil || len(trials) == 0 {
		return err
	}
	t := newAMITable("labelled")
	for i, g := range grades {
		t.add(trials[i].name, score(g.peers[infomap]), score(g.peers[leiden]), score(g.ours), score(g.bestLevel), ratio(g.warned))
	}
	g := meanGrade(grades)
	t.add("mean", score(g.peers[infomap]), score(g.peers[leiden]), atLeast(g.ours, g.peers[leiden]+defaultLead, score),
		atLeast(g.bestLevel, g.peers[leiden]+bestLevelLead, score), atMost(g.warned, 0, ratio))
	fmt.Println(t)
	return nil
}

func (b *bench) hardQuality(ctx context.Context) error {
	trials, grades, err := b.gradeFolder(ctx, "hard")
	if err != nil || len(trials) == 0 {
		return err
	}
	t := newAMITable("hard")
	for i, g := range grades {
		ours := score(g.ours)
		if slices.Contains(collapses, trials[i].name) {
			ours = atLeast(g.ours, g.peers[leiden]-mostBehind, score)
		}
		t.add(trials[i].name, score(g.peers[infomap]), score(g.peers[leiden]), ours, score(g.bestLevel), atMost(g.warned, 0, ratio))
	}
	fmt.Println(t)
	return nil
}

func (b *bench) movies(ctx context.Context) error {
	path := filepath.Join(b.data, "real", "movies.txt")
	if !hasData(path) {
		return nil
	}
	g, _, err := formats.ReadGraphFile(ctx, path, formats.ReadOptions{})
	if err != nil {
		return err
	}
	var counts, largest []float64
	for seed := range uint64(10) {
		res, err := algo.Detect(ctx, g, algo.Options{Seed: seed})
		if err != nil {
			return err
		}
		counts, largest = append(counts, float64(res.Communities)), append(largest, float64(res.Largest))
	}
	t := newTable("Neo4j's Movies graph, over ten seeds", "fewest communities", "most", "largest community")
	t.add(count(slices.Min(counts)), count(slices.Max(counts)), atMost(slices.Max(largest), moviesLargest, count))
	fmt.Println(t)
	return nil
}

// noise counts the random graphs and trees that draw the warning.
func (b *bench) noise(ctx context.Context) error {
	const seeds = 5
	t := newTable("Graphs without communities", "graph", "nodes", "called chance, of 5")
	for _, degree := range []int{0, 3, 10} {
		for _, nodes := range []int{100, b.scaled(3000, 200)} {
			warned := 0.0
			for seed := range uint64(seeds) {
				g, err := randomGraph(ctx, nodes, degree, rand.New(rand.NewPCG(seed, 0)))
				if err != nil {
					return err
				}
				res, err := algo.Detect(ctx, g, algo.Options{Threads: b.threads})
				if err != nil {
					return err
				}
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
	return nil
}

// randomGraph returns a tree if the mean degree is 0.
func randomGraph(ctx context.Context, nodes, degree int, random *rand.Rand) (*graph.Graph, error) {
	var builder graph.Builder
	for v := range nodes {
		if builder.Node(graph.IntKey(int64(v))); degree == 0 && v > 0 {
			builder.AddEdge(v, random.IntN(v))
		}
	}
	for range nodes * degree / 2 {
		builder.AddEdge(random.IntN(nodes), random.IntN(nodes))
	}
	return builder.Build(ctx, graph.BuildOptions{})
}
