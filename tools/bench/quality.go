package main

import (
	"context"
	"fmt"
	"path/filepath"
	"slices"

	"golang.org/x/sync/errgroup"
)

// The targets: the lead in AMI over the best peer on every LFR graph and over
// the real ones' mean, and the mean F1 of the bridge nodes.
const lfrLead, realLead, bridgeF1 = -0.02, 0.01, 0.85

// realGraphs are the public graphs with one known community a node. truth is
// a file, or else attribute names one of the graph's own.
var realGraphs = []struct{ name, file, truth, attribute string }{
	{name: "karate", file: "karate.gml", truth: "karate.faction.truth.tsv"},
	{name: "dolphins", file: "dolphins.gml", truth: "dolphins.truth.tsv"},
	{name: "football", file: "football.gml", attribute: "value"},
	{name: "polbooks", file: "polbooks.gml", attribute: "value"},
	{name: "polblogs", file: "polblogs.gml", attribute: "value"},
	{name: "email-Eu-core", file: "email-Eu-core.txt", truth: "email-Eu-core.truth.tsv"},
	{name: "cora", file: "cora.gml", attribute: "gt"},
	{name: "citeseer", file: "citeseer.gml", attribute: "gt"},
}

// A trial is one row of a table. It is graded once for each seed.
type trial struct {
	name  string
	grade func(ctx context.Context, seed int) (grade, error)
}

func (b *bench) quality(ctx context.Context) error {
	return inTurn(ctx, b.realQuality, b.bridgeQuality, b.lfrQuality)
}

// inTurn runs the parts of a suite until one fails.
func inTurn(ctx context.Context, parts ...func(context.Context) error) error {
	for _, part := range parts {
		if err := part(ctx); err != nil {
			return err
		}
	}
	return nil
}

// gradeAll returns each trial's mean over the seeds 1 to seeds.
func (b *bench) gradeAll(ctx context.Context, trials []trial, seeds int) ([]grade, error) {
	group, ctx := errgroup.WithContext(ctx)
	group.SetLimit(b.threads)
	grades := make([]grade, len(trials)*seeds)
	for i := range grades {
		group.Go(func() (err error) {
			grades[i], err = trials[i/seeds].grade(ctx, 1+i%seeds)
			return err
		})
	}
	if err := group.Wait(); err != nil {
		return nil, err
	}
	means := make([]grade, len(trials))
	for i := range means {
		means[i] = meanGrade(grades[i*seeds:][:seeds])
	}
	return means, nil
}

func amiTable(title string) *table {
	return newTable(title, "graph", "igraph LPA", "Leiden", "Infomap", "commtag", "its best level", "lead over the best")
}

func amiRow(name string, g grade, lead string) []string {
	return []string{name, score(g.peers[0]), score(g.peers[1]), score(g.peers[2]), score(g.ours), score(g.bestLevel), lead}
}

func (b *bench) realQuality(ctx context.Context) error {
	dir := filepath.Join(b.data, "real")
	if !hasData(dir) {
		return nil
	}
	var trials []trial
	for _, g := range realGraphs {
		truth := g.attribute
		if g.truth != "" {
			truth = filepath.Join(dir, g.truth)
		}
		trials = append(trials, trial{g.name, func(ctx context.Context, seed int) (grade, error) {
			return b.grade(ctx, g.name, seed, filepath.Join(dir, g.file), truth)
		}})
	}
	grades, err := b.gradeAll(ctx, trials, b.repeats)
	if err != nil {
		return err
	}
	t := amiTable("AMI on real graphs")
	for i, g := range grades {
		t.add(amiRow(trials[i].name, g, score(g.lead()))...)
	}
	mean := meanGrade(grades)
	t.add(amiRow("mean", mean, atLeast(mean.lead(), realLead, score))...)
	fmt.Println(t)
	return nil
}

func (b *bench) bridgeQuality(ctx context.Context) error {
	root := filepath.Join(b.data, "lfr")
	if !hasData(root) {
		return nil
	}
	dirs, err := filepath.Glob(filepath.Join(root, "*-om*"))
	if err != nil {
		return err
	}
	var trials []trial
	for _, dir := range dirs {
		name := filepath.Base(dir)
		trials = append(trials, trial{name, func(ctx context.Context, seed int) (grade, error) {
			return b.grade(ctx, name, seed, filepath.Join(dir, "network.dat"), filepath.Join(dir, "community.dat"))
		}})
	}
	grades, err := b.gradeAll(ctx, trials, 1)
	if err != nil {
		return err
	}
	t := newTable("Bridge nodes against planted overlapping nodes", "graph", "precision", "recall", "F1")
	for i, g := range grades {
		t.add(trials[i].name, score(g.bridges.Precision), score(g.bridges.Recall), score(g.bridges.F1))
	}
	mean := meanGrade(grades).bridges
	t.add("mean", score(mean.Precision), score(mean.Recall), atLeast(mean.F1, bridgeF1, score))
	fmt.Println(t)
	return nil
}

func (b *bench) lfrQuality(ctx context.Context) error {
	trials := b.lfrTrials()
	grades, err := b.gradeAll(ctx, trials, b.repeats)
	if err != nil {
		return err
	}
	t := amiTable("AMI on NetworKit's LFR graphs")
	for i, g := range grades {
		t.add(amiRow(trials[i].name, g, atLeast(g.lead(), lfrLead, score))...)
	}
	mean := meanGrade(grades)
	t.add(amiRow("mean", mean, score(mean.lead()))...)
	fmt.Println(t)
	return nil
}

// lfrTrials is the grid of Lancichinetti and Fortunato's comparison, with a
// new graph for each seed.
func (b *bench) lfrTrials() (trials []trial) {
	const maxDegree = 50
	for _, nodes := range slices.Compact([]int{b.scaled(1000, 400), b.scaled(5000, 400)}) {
		for _, degree := range []int{10, 20} {
			for _, sizes := range [][2]int{{10, 50}, {20, 100}} {
				for tenths := 1; tenths <= 7; tenths++ {
					mu := float64(tenths) / 10
					name := fmt.Sprintf("%d nodes, degree %d, communities %d-%d, mu %g", nodes, degree, sizes[0], sizes[1], mu)
					trials = append(trials, trial{name, func(ctx context.Context, seed int) (grade, error) {
						g, err := b.generate(ctx, "lfr", nodes, degree, maxDegree, sizes[0], sizes[1], mu, seed)
						if err != nil {
							return grade{}, err
						}
						return b.grade(ctx, g.name(), seed, g.edges(), g.truth())
					}})
				}
			}
		}
	}
	return trials
}
