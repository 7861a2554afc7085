package main

import (
	"context"
	"fmt"
	"path/filepath"
	"slices"

	"github.com/commtag/commtag/internal/collect/lists"
	"github.com/commtag/commtag/tools/internal/must"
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

func (b *bench) quality(ctx context.Context) {
	b.realQuality(ctx)
	b.bridgeQuality(ctx)
	b.printLeads(ctx, "AMI on NetworKit's LFR graphs", b.lfrTrials(), lfrLead, true)
}

// printLeads shows our lead in AMI over the best peer. The target is for each trial, or else for their mean.
func (b *bench) printLeads(ctx context.Context, title string, trials []trial, target float64, forEach bool) {
	t := newTable(title, "graph", "igraph LPA", "Leiden", "Infomap", "commtag", "its best level", "lead over the best")
	row := func(name string, f figures, judged bool) {
		lead := f["ours"] - max(f["lpa"], f["leiden"], f["infomap"])
		t.add(name, score(f["lpa"]), score(f["leiden"]), score(f["infomap"]), score(f["ours"]), score(f["best level"]),
			atLeastIf(judged, lead, target, score))
	}
	grades := b.gradeAll(ctx, trials, b.repeats)
	for i, f := range grades {
		row(trials[i].name, f, forEach)
	}
	row("mean", means(grades), !forEach)
	fmt.Println(t)
}

func (b *bench) realQuality(ctx context.Context) {
	dir := filepath.Join(b.data, "real")
	if !hasData(dir) {
		return
	}
	var trials []trial
	for _, g := range realGraphs {
		truth := g.attribute
		if g.truth != "" {
			truth = filepath.Join(dir, g.truth)
		}
		trials = append(trials, labeledFile{g.name, filepath.Join(dir, g.file), truth}.trial())
	}
	b.printLeads(ctx, "AMI on real graphs", trials, realLead, false)
}

func (b *bench) bridgeQuality(ctx context.Context) {
	root := filepath.Join(b.data, "lfr")
	if !hasData(root) {
		return
	}
	trials := lists.Map(must.Get(filepath.Glob(filepath.Join(root, "*-om*"))), func(dir string) trial {
		return labeledFile{filepath.Base(dir), filepath.Join(dir, "network.dat"), filepath.Join(dir, "community.dat")}.trial()
	})
	grades := b.gradeAll(ctx, trials, 1)
	t := newTable("Bridge nodes against planted overlapping nodes", "graph", "precision", "recall", "F1")
	for i, f := range grades {
		t.add(trials[i].name, score(f["precision"]), score(f["recall"]), score(f["F1"]))
	}
	mean := means(grades)
	t.add("mean", score(mean["precision"]), score(mean["recall"]), atLeast(mean["F1"], bridgeF1, score))
	fmt.Println(t)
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
					trials = append(trials, trial{name, func(ctx context.Context, seed int) labeledFile {
						g := b.generate(ctx, "lfr", nodes, degree, maxDegree, sizes[0], sizes[1], mu, seed)
						return labeledFile{g.name(), g.edges(), g.truth()}
					}})
				}
			}
		}
	}
	return trials
}
