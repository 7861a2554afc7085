package main

import (
	"context"
	"fmt"
	"slices"

	"github.com/commtag/commtag/algo"
	"github.com/commtag/commtag/algo/measure"
	"github.com/commtag/commtag/graph/generate"
)

// A finder is an algorithm with a bridge rule.
type finder struct {
	name string
	opt  algo.Options
}

// finders are plotted; the tables also have otherFinders.
var (
	finders = []finder{
		{"multilevel, share", algo.Options{Bridges: "share"}},
		{"multilevel, energy", algo.Options{Bridges: "energy"}},
		{"ane, share", algo.Options{Algorithm: "ane", Bridges: "share"}},
		{"ane, energy", algo.Options{Algorithm: "ane", Bridges: "energy"}},
		{"copra", algo.Options{Algorithm: "copra"}},
	}
	otherFinders = []finder{
		{"multilevel, share=0.2", algo.Options{BridgeParams: map[string]string{"share": "0.2"}}},
		{"multilevel, share=0.5", algo.Options{BridgeParams: map[string]string{"share": "0.5"}}},
	}
)

func (t trial) bridgeScore() measure.BridgeScore { return measure.Bridges(t.Bridge, t.truth.Bridge) }

func (t trial) overlappingNMI() float64 {
	return measure.OverlappingNMI(measure.Memberships(t.Tags), measure.Memberships(t.truth))
}

func bridges(ctx context.Context, l *lab, s *section) {
	bridgeTables(ctx, l, s)
	f := figure{
		file: "lfr-overlapping.svg", caption: "Overlapping NMI against mu, with a tenth of the nodes in two communities",
		x: "mu", y: "overlapping NMI",
	}
	for _, opt := range niblpaGraphs[4:] {
		p := newPanel(describeLFR(opt))
		f.panels = append(f.panels, p)
		for tenths := 1; tenths <= 7; tenths += l.stride {
			opt.Mu, opt.Overlapping = float64(tenths)/10, opt.Nodes/10
			l.forEachFinder(ctx, opt, finders, func(name string, ts trials) {
				f.lines = appendNew(f.lines, name)
				p.add(name, opt.Mu, ts.mean(trial.overlappingNMI))
			})
		}
	}
	s.figure(f)
}

func bridgeTables(ctx context.Context, l *lab, s *section) {
	var f1, overall grid
	all := map[string]trials{}
	opt := niblpaGraphs[3]
	opt.Overlapping = opt.Nodes / 10
	for _, opt.Mu = range []float64{0.1, 0.3} {
		for _, opt.Memberships = range []int{2, 4, 8} {
			l.forEachFinder(ctx, opt, slices.Concat(finders, otherFinders), func(name string, ts trials) {
				f1.set(name, fmt.Sprintf("mu %v, in %d", opt.Mu, opt.Memberships), score(ts.mean(func(t trial) float64 { return t.bridgeScore().F1 })))
				all[name] = append(all[name], ts...)
			})
		}
	}
	for _, name := range f1.rows {
		ts := all[name]
		overall.set(name, "precision", score(ts.mean(func(t trial) float64 { return t.bridgeScore().Precision })))
		overall.set(name, "recall", score(ts.mean(func(t trial) float64 { return t.bridgeScore().Recall })))
		overall.set(name, "overlapping NMI", score(ts.mean(trial.overlappingNMI)))
	}
	graphs := fmt.Sprintf("(%s). A tenth of the nodes are in 2, 4 or 8 communities.", describeLFR(opt))
	s.table(fmt.Sprintf("Means over %d graphs, with mu 0.1 or 0.3 %s", len(f1.columns)*l.graphs, graphs), &overall)
	s.detail(fmt.Sprintf("F1 of the bridge nodes, mean of %d graphs %s", l.graphs, graphs), &f1)
}

func (l *lab) forEachFinder(ctx context.Context, opt generate.LFROptions, finders []finder, record func(name string, ts trials)) {
	samples := l.lfr(ctx, opt)
	for _, f := range finders {
		record(f.name, detect(ctx, samples, f.opt))
	}
}
