package main

import (
	"context"
	"fmt"
)

// detectTargets are the algorithms, each with the most time that it may take
// as a share of PLP's, and the least NMI where that has a target.
var detectTargets = []struct {
	name      string
	flags     []any
	time, nmi float64
}{
	{"multilevel", []any{"-a", "multilevel"}, 0.45, 0.995},
	{"lpa", []any{"-a", "lpa"}, 0.2, 0},
	{"niblpa, alpha 0.5", []any{"-a", "niblpa", "-p", "alpha=0.5"}, 2, 0},
	{"nilp", []any{"-a", "nilp"}, 2, 0},
	{"cnlpa", []any{"-a", "cnlpa"}, 2, 0},
}

// The targets of the whole process: a share of NetworKit's time, and memory.
const wholeTime, wholeMB = 0.3, 250

func (b *bench) detect(ctx context.Context) {
	g := b.lfr(ctx, 1_000_000)
	out := b.nodeTable()
	nmi := b.peer("nmi", g.truth(), out)
	tasks := []task{b.peer("networkit", "PLP", g.edges(), out, b.threads).scored(nmi)}
	for _, target := range detectTargets {
		tasks = append(tasks, b.detection(g.edges(), append([]any{"-o", out}, target.flags...)...).scored(nmi))
	}
	runs := b.alternate(ctx, "detect", tasks...)
	plp, ours := runs[0], runs[1:]

	title := fmt.Sprintf("LFR graph of %.0f nodes and %.0f edges", ours[0]["nodes"], ours[0]["edges"])
	t := newTable("Detection alone: "+title, "algorithm", "time", "of PLP's time", "NMI", "sweeps", "process peak")
	t.add("NetworKit PLP", seconds(plp[detectTime]), ratio(1), score(plp["nmi"]), "", megabytes(plp[peakMB]))
	var bars []bar
	for i, target := range detectTargets {
		f := ours[i]
		t.add(target.name, seconds(f[detectTime]), atMost(f[detectTime]/plp[detectTime], target.time, ratio),
			atLeastIf(target.nmi > 0, f["nmi"], target.nmi, score), count(f["sweeps"]), megabytes(f[peakMB]))
		bars = append(bars, bar{target.name, f[detectTime], f["nmi"]})
	}
	fmt.Println(t)
	fmt.Println(wholeProcess(ours[0], plp))
	plotTimes(b.plot, title, bar{"NetworKit PLP", plp[detectTime], plp["nmi"]}, bars)
	fmt.Printf("The plot is in %s.\n\n", b.plot)
	b.networkx(ctx)
}

// wholeProcess compares our process, from start to exit, with NetworKit's
// reading and detection alone.
func wholeProcess(ours, plp figures) *table {
	peerTime := plp[readTime] + plp[detectTime]
	t := newTable("Whole process: edge list to node table, bridges included",
		"program", "read", "detect", "bridges", "write", "total", "of NetworKit's time", "peak")
	t.add("NetworKit read and PLP", seconds(plp[readTime]), seconds(plp[detectTime]), "", "",
		seconds(peerTime), ratio(1), megabytes(plp[peakMB]))
	t.add("commtag detect", seconds(ours[readTime]), seconds(ours[detectTime]), seconds(ours[bridgeTime]), seconds(ours[writeTime]),
		seconds(ours[wallTime]), atMost(ours[wallTime]/peerTime, wholeTime, ratio), atMost(ours[peakMB], wholeMB, megabytes))
	return t
}

// networkx runs NetworkX once, for scale, on a graph that it can finish.
func (b *bench) networkx(ctx context.Context) {
	g := b.lfr(ctx, 50_000)
	out := b.nodeTable()
	nmi := b.peer("nmi", g.truth(), out)
	peer := b.peer("networkx_lpa", g.edges(), out).scored(nmi)(ctx)
	ours := b.detection(g.edges(), "-o", out).scored(nmi)(ctx)
	t := newTable(fmt.Sprintf("NetworkX: one run on %.0f edges", ours["edges"]), "program", "read", "detect", "NMI", "peak")
	row := func(name string, f figures) {
		t.add(name, seconds(f[readTime]), seconds(f[detectTime]), score(f["nmi"]), megabytes(f[peakMB]))
	}
	row("NetworkX LPA", peer)
	row("commtag multilevel", ours)
	fmt.Println(t)
}
