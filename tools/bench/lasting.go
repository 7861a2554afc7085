package main

import (
	"context"
	"fmt"
	"math/rand/v2"
	"path/filepath"
	"slices"

	"github.com/commtag/commtag/algo"
	"github.com/commtag/commtag/algo/lasting"
	"github.com/commtag/commtag/algo/measure"
	"github.com/commtag/commtag/formats"
	"github.com/commtag/commtag/graph"
	"github.com/commtag/commtag/graph/generate"
	"github.com/commtag/commtag/tools/internal/must"
)

// The targets at the end of a history, against a fresh run, and for the mean share of the nodes that move in a step.
const modularityBehind, amiBehind, movedInAStep = 0.015, 0.02, 0.04

const historySteps = 20

var lastingGraphs = []string{
	"real/cora.cites", "real/PGP.net", "real/ca-GrQc.txt", "real/email-Eu-core.txt", "real/power.gml", "hard/java-classes.edges.gz",
	"labelled/pubmed.edges.gz", "labelled/cora-full.edges.gz", "labelled/as-country.edges.gz", "labelled/eurosis.edges.gz",
}

var lastingPlanted = []generate.LFROptions{
	{Nodes: 5000, Degree: 20, MaxDegree: 50, MinSize: 20, MaxSize: 100, Mu: 0.3},
	{Nodes: 20_000, Degree: 20, MaxDegree: 200, MinSize: 20, MaxSize: 500, Mu: 0.45},
}

// A history says which nodes and edges are there once a share of it has passed.
// Each node and edge has a random rank from 0 to 1.
type history struct {
	title      string
	node, edge func(rank, passed float64) bool
}

func always(_, _ float64) bool { return true }

var histories = []history{
	{"grows from 30% of its nodes", func(rank, passed float64) bool { return rank < 0.3+0.7*passed }, always},
	{"shrinks to half of its nodes", func(rank, passed float64) bool { return rank < 1-passed/2 }, always},
	{"has a quarter of its edges replaced", always, func(rank, passed float64) bool { return 0.2*passed <= rank && rank < 0.8+0.2*passed }},
}

// A subject is a whole graph, with its planted communities if it has any.
type subject struct {
	name    string
	g       *graph.Graph
	planted []int64
}

func (b *bench) lasting(ctx context.Context) {
	subjects := b.realSubjects(ctx, lastingGraphs)
	for _, opt := range lastingPlanted {
		subjects = append(subjects, plantedSubject(ctx, opt))
	}
	for _, withRecord := range []bool{true, false} {
		for _, h := range histories {
			title := fmt.Sprintf("A graph that %s in %d steps, against a fresh run at the end", h.title, historySteps)
			if !withRecord {
				title += "; only the node table is carried"
			}
			t := newTable(title, "graph", "modularity behind", "AMI behind",
				"communities in the giant component", "at the top level", "moved in a step", "reruns that move a node")
			for _, s := range subjects {
				for seed := range uint64(b.repeats) {
					job := &recurringJob{opt: algo.Options{Levels: true, Bridges: "none", Threads: b.threads}, withRecord: withRecord}
					t.add(h.replay(ctx, s, job, seed)...)
				}
			}
			fmt.Println(t)
		}
	}
}

// realSubjects reads those of the named graphs that the data folder has.
func (b *bench) realSubjects(ctx context.Context, names []string) (subjects []subject) {
	for _, name := range names {
		path := filepath.Join(b.data, name)
		if !hasData(path) {
			continue
		}
		g := readGraph(ctx, path, formats.ReadOptions{Unweighted: true})
		subjects = append(subjects, subject{name: filepath.Base(name), g: g})
	}
	return subjects
}

func plantedSubject(ctx context.Context, opt generate.LFROptions) subject {
	g, planted, err := generate.LFR(ctx, opt)
	must.Do(err)
	return subject{fmt.Sprintf("LFR %d, mu %g", opt.Nodes, opt.Mu), g, planted.Community}
}

// A recurringJob runs on one state of a graph after another.
type recurringJob struct {
	opt algo.Options
	// withRecord carries the run's record too, as Neo4j and the file beside a node table do.
	withRecord bool
	last       *lasting.Result
}

// run carries on from the last result, and does not replace it.
func (j *recurringJob) run(ctx context.Context, g *graph.Graph) *lasting.Result {
	task := lasting.Task{Graph: g, Options: j.opt}
	if j.last != nil {
		task.Earlier = &lasting.Earlier{Tags: carried(j.last.Tags, j.last.Graph, g), NextID: j.last.NextID}
		for v := range j.last.Graph.Order() {
			if _, ok := g.Find(j.last.Graph.Key(v)); !ok {
				task.Earlier.Vanished++
			}
		}
		if j.withRecord {
			task.Earlier.Record = j.last.Record
		}
	}
	return must.Get(lasting.Run(ctx, task))
}

// replay takes a job through the history, and returns its row.
func (h history) replay(ctx context.Context, s subject, job *recurringJob, seed uint64) []string {
	moved, restless := 0.0, 0.0
	for step := range historySteps + 1 {
		g := h.at(ctx, s.g, float64(step)/historySteps, seed)
		job.last = job.run(ctx, g)
		again := job.run(ctx, g)
		if differing(job.last.Tags.Levels, again.Tags.Levels) > 0 {
			restless++
		}
		moved += float64(job.last.Changes.Moved) / float64(g.Order()) / historySteps
	}
	last, g := job.last, job.last.Graph
	fresh := must.Get(algo.Detect(ctx, g, job.opt))
	ami := ""
	if s.planted != nil {
		planted := carried(graph.Tags{Community: s.planted}, s.g, g).Community
		ami = atMost(measure.AMI(planted, fresh.Community)-measure.AMI(planted, last.Tags.Community), amiBehind, score)
	}
	modularity, communities, atTop := againstFresh(g, last.Tags.Community, topLevel(last.Tags), fresh)
	return []string{s.name, modularity, ami, communities, atTop, atMost(moved, movedInAStep, percent), atMost(restless, 0, count)}
}

// againstFresh judges the modularity of a result, and its numbers of communities in the giant component.
func againstFresh(g *graph.Graph, community, top []int64, fresh *algo.Result) (modularity, communities, atTop string) {
	return atMost(fresh.Modularity-measure.Modularity(g, community), modularityBehind, score),
		atMost(inGiant(g, community), 3*inGiant(g, fresh.Community), count),
		atMost(inGiant(g, top), 2*inGiant(g, topLevel(fresh.Tags))+4, count)
}

func topLevel(t graph.Tags) []int64 { return t.Levels[len(t.Levels)-1] }

// at returns the graph once a share of the history has passed.
func (h history) at(ctx context.Context, whole *graph.Graph, passed float64, seed uint64) *graph.Graph {
	rank := func(v, w int) float64 { return rand.New(rand.NewPCG(seed, uint64(v)<<32|uint64(w))).Float64() }
	return subgraph(ctx, whole, func(v int) bool { return h.node(rank(v, v), passed) }, func(v, w int) bool { return h.edge(rank(v, w), passed) })
}

// carried returns the communities and levels of one graph for the nodes of another.
func carried(tags graph.Tags, from, to *graph.Graph) (earlier graph.Tags) {
	carry := func(ids []int64) []int64 {
		list := slices.Repeat([]int64{graph.NoCommunity}, to.Order())
		for v := range list {
			if w, ok := from.Find(to.Key(v)); ok {
				list[v] = ids[w]
			}
		}
		return list
	}
	earlier.Community = carry(tags.Community)
	for _, level := range tags.Levels {
		earlier.Levels = append(earlier.Levels, carry(level))
	}
	return earlier
}

// inGiant counts the communities in the largest connected component.
func inGiant(g *graph.Graph, community []int64) float64 {
	component, n := g.Components()
	sizes := make([]int, n)
	for _, c := range component {
		sizes[c]++
	}
	giant, ids := slices.Index(sizes, slices.Max(sizes)), map[int64]bool{}
	for v, id := range community {
		if int(component[v]) == giant {
			ids[id] = true
		}
	}
	return float64(len(ids))
}
