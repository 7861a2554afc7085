package main

import (
	"context"
	"fmt"
	"math/rand/v2"
	"path/filepath"
	"slices"

	"github.com/commtag/commtag/algo"
	"github.com/commtag/commtag/algo/match"
	"github.com/commtag/commtag/formats"
	"github.com/commtag/commtag/graph"
)

// With removedShare of the edges gone, at most these shares of the nodes may get
// another community, and another id at any level, beyond those that the edit cuts off.
const removedShare, movedTarget, levelsMovedTarget = 0.01, 0.01, 0.03

// The most time that levels and a warm start may take, as a multiple of a plain fresh run's.
// The second is set for the million-node graph alone.
const levelsTime, warmTime = 1.5, 0.5

var stabilityGraphs = []string{"cora.cites", "PGP.net", "com-dblp.csv.gz"}

func (b *bench) stability(ctx context.Context) error {
	lfr, err := b.ownLFR(ctx, b.scaled(1_000_000, 3000))
	if err != nil {
		return err
	}
	names, paths := []string{"LFR"}, []string{lfr}
	if dir := filepath.Join(b.data, "real"); hasData(dir) {
		for _, name := range stabilityGraphs {
			names, paths = append(names, name), append(paths, filepath.Join(dir, name))
		}
	}
	moves := newTable("Nodes that get another id when 1% of the edges are removed, at worst",
		"graph", "cut off by the edit", "fresh start", "warm start, beyond those cut off", "the same at any level")
	times := newTable("Time of detection, as a multiple of a fresh run's", "graph", "fresh run", "with levels", "warm start after that edit")
	for i, name := range names {
		e, err := newEditor(ctx, paths[i], b.threads)
		if err != nil {
			return err
		}
		var trials []editTrial
		for seed := range uint64(b.repeats) {
			trial, err := e.try(ctx, removedShare, seed)
			if err != nil {
				return err
			}
			trials = append(trials, trial)
		}
		sorted := func(figure func(editTrial) float64) (values []float64) {
			for _, trial := range trials {
				values = append(values, figure(trial))
			}
			slices.Sort(values)
			return values
		}
		worst, middle := len(trials)-1, len(trials)/2
		moves.add(name, percent(sorted(func(t editTrial) float64 { return t.cutOff })[worst]),
			percent(sorted(func(t editTrial) float64 { return t.freshMoved })[worst]),
			atMost(sorted(func(t editTrial) float64 { return max(0, t.moved-t.cutOff) })[worst], movedTarget, percent),
			atMost(sorted(func(t editTrial) float64 { return max(0, t.levelsMoved-t.cutOff) })[worst], levelsMovedTarget, percent))
		warm := sorted(func(t editTrial) float64 { return t.warm / t.fresh })[middle]
		warmCell := ratio(warm)
		if paths[i] == lfr {
			warmCell = atMost(warm, warmTime, ratio)
		}
		times.add(name, seconds(sorted(func(t editTrial) float64 { return t.fresh })[middle]),
			atMost(sorted(func(t editTrial) float64 { return t.levels / t.fresh })[middle], levelsTime, ratio), warmCell)
	}
	fmt.Println(moves)
	fmt.Println(times)
	return nil
}

// An editor holds a graph and its levels, and tries edits on it.
type editor struct {
	g       *graph.Graph
	threads int
	before  graph.Tags
}

func newEditor(ctx context.Context, path string, threads int) (editor, error) {
	g, _, err := formats.ReadGraphFile(ctx, path, formats.ReadOptions{Unweighted: true})
	if err != nil {
		return editor{}, err
	}
	res, err := algo.Detect(ctx, g, algo.Options{Bridges: "none", Threads: threads, Levels: true})
	if err != nil {
		return editor{}, err
	}
	return editor{g, threads, res.Tags}, nil
}

// An editTrial is what one edit led to.
type editTrial struct {
	// cutOff is the share of the nodes that no longer reach the largest piece of their
	// community. They must move, since a community is connected.
	cutOff                         float64
	freshMoved, moved, levelsMoved float64 // shares of the nodes
	fresh, levels, warm            float64 // seconds
}

// try removes a share of the edges at random, and detects again in several ways.
func (e editor) try(ctx context.Context, share float64, seed uint64) (trial editTrial, err error) {
	random := rand.New(rand.NewPCG(seed, 1))
	edited, err := subgraph(ctx, e.g, anyNode, func(int, int) bool { return random.Float64() >= share })
	if err != nil {
		return trial, err
	}
	if trial.cutOff, err = cutOff(ctx, edited, e.before.Community); err != nil {
		return trial, err
	}
	var ignored float64
	for _, run := range []struct {
		opt                         algo.Options
		seconds, moved, levelsMoved *float64
	}{
		{algo.Options{}, &trial.fresh, &trial.freshMoved, &ignored},
		{algo.Options{Levels: true}, &trial.levels, &ignored, &ignored},
		{algo.Options{Start: e.before.Community}, &trial.warm, &trial.moved, &ignored},
		{algo.Options{Levels: true, Start: e.before.Community, StartLevels: e.before.Levels}, &ignored, &ignored, &trial.levelsMoved},
	} {
		run.opt.Bridges, run.opt.Threads = "none", e.threads
		after, err := algo.Detect(ctx, edited, run.opt)
		if err != nil {
			return trial, err
		}
		m, err := match.Hierarchy(after.Tags, e.before, 0)
		if err != nil {
			return trial, err
		}
		*run.seconds = after.DetectTime.Seconds()
		*run.moved = differing([][]int64{e.before.Community}, [][]int64{m.Tags.Community})
		*run.levelsMoved = differing(e.before.Levels, m.Tags.Levels)
	}
	return trial, nil
}

func anyNode(int) bool { return true }

// subgraph returns the nodes and edges of g that are accepted, without weights.
func subgraph(ctx context.Context, g *graph.Graph, node func(v int) bool, edge func(v, w int) bool) (*graph.Graph, error) {
	var b graph.Builder
	place := slices.Repeat([]int{-1}, g.Order())
	for v := range place {
		if node(v) {
			place[v] = b.Node(g.Key(v))
		}
	}
	for v := range place {
		for _, w := range g.Neighbors(v) {
			if v < int(w) && place[v] >= 0 && place[w] >= 0 && edge(v, int(w)) {
				b.AddEdge(place[v], place[w])
			}
		}
	}
	return b.Build(ctx, graph.BuildOptions{})
}

func cutOff(ctx context.Context, g *graph.Graph, community []int64) (float64, error) {
	inside, err := subgraph(ctx, g, anyNode, func(v, w int) bool { return community[v] == community[w] })
	if err != nil {
		return 0, err
	}
	pieces, n := inside.Components()
	sizes, largest := make([]int, n), map[int64]int{}
	for v, piece := range pieces {
		sizes[piece]++
		largest[community[v]] = max(largest[community[v]], sizes[piece])
	}
	rest := g.Order()
	for _, size := range largest {
		rest -= size
	}
	return float64(rest) / float64(g.Order()), nil
}

// differing returns the share of the nodes whose lists of ids differ.
func differing(before, after [][]int64) float64 {
	if len(before) != len(after) {
		return 1
	}
	count := 0
	for v := range before[0] {
		for i := range before {
			if before[i][v] != after[i][v] {
				count++
				break
			}
		}
	}
	return float64(count) / float64(len(before[0]))
}
