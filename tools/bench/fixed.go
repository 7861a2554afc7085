package main

import (
	"context"
	"fmt"
	"path/filepath"
	"strconv"

	"github.com/commtag/commtag/algo"
	"github.com/commtag/commtag/algo/measure"
	"github.com/commtag/commtag/graph"
	"github.com/commtag/commtag/tools/internal/must"
)

// A partlyFixed is what fixed.py writes: a graph, its known communities, the
// nodes that are fixed to theirs, and what igraph made of that.
type partlyFixed struct {
	Edges       [][2]int
	Truth, Peer []int64
	Fixed       []int
}

// fixed compares the default with igraph's label propagation, given the same fixed nodes.
func (b *bench) fixed(ctx context.Context) {
	t := newTable("AMI with a tenth of the known labels fixed", "graph", "igraph's label propagation", "commtag")
	for _, data := range []struct{ name, truth string }{{"cora", "gt"}, {"citeseer", "gt"}, {"polblogs", "value"}} {
		path := filepath.Join(b.data, "real", data.name+".gml")
		if !hasData(path) {
			continue
		}
		var runs []figures
		for seed := range b.repeats {
			file := filepath.Join(b.scratch, "fixed.json")
			b.script("fixed.py", file, seed+1, path, data.truth)(ctx)
			runs = append(runs, readJSON[partlyFixed](file).grade(ctx))
		}
		mean := means(runs)
		t.add(data.name, score(mean["peer"]), atLeast(mean["ours"], mean["peer"], score))
	}
	fmt.Println(t)
}

func (p partlyFixed) grade(ctx context.Context) figures {
	g := numberedGraph(ctx, len(p.Truth), p.Edges)
	for v, label := range p.Truth {
		if label < 0 {
			p.Truth[v] = graph.NoCommunity
		}
	}
	values := make([]string, g.Order())
	for _, v := range p.Fixed {
		values[v] = strconv.FormatInt(p.Truth[v], 10)
	}
	res := must.Get(algo.Detect(ctx, g, algo.Options{Fixed: values}))
	return figures{"ours": measure.AMI(res.Community, p.Truth), "peer": measure.AMI(p.Peer, p.Truth)}
}
