package main

import (
	"context"
	"fmt"

	"github.com/commtag/commtag/graph/generate"
)

// The groups N1 to N6 of the NIBLPA paper, and the graphs of the CN-LPA paper.
var (
	niblpaGraphs = []generate.LFROptions{
		{Nodes: 1000, Degree: 10, MinSize: 10, MaxSize: 50},
		{Nodes: 1000, Degree: 10, MinSize: 20, MaxSize: 100},
		{Nodes: 5000, Degree: 10, MinSize: 10, MaxSize: 50},
		{Nodes: 5000, Degree: 10, MinSize: 20, MaxSize: 100},
		{Nodes: 1000, Degree: 20, MinSize: 10, MaxSize: 50},
		{Nodes: 1000, Degree: 20, MinSize: 20, MaxSize: 100},
	}
	cnlpaGraphs = generate.LFROptions{Nodes: 1000, Degree: 20, MinSize: 15, MaxSize: 50}
)

// Ten lines are too many for one plot. Both halves have the two yardsticks.
var (
	variants  = []string{"multilevel", "lpa", "niblpa", "nilp", "cnlpa", "ane"}
	baselines = []string{"multilevel", "lpa", "kblpa", "lpam", "lhlc", "copra"}
)

func mixing(ctx context.Context, l *lab, s *section) {
	var panels []*panel
	for _, opt := range niblpaGraphs {
		p := newPanel(describeLFR(opt))
		panels = append(panels, p)
		l.sweepMixing(ctx, opt, func(mu float64, algorithm string, ts trials) { p.add(algorithm, mu, ts.mean(trial.nmi)) })
	}
	s.figure(figure{
		file: "lfr-variants.svg", caption: "NMI against mu on six groups of LFR graphs, for the default and the papers' variants",
		x: "mu", y: "NMI", lines: variants, panels: panels,
	})
	s.figure(figure{
		file: "lfr-baselines.svg", caption: "NMI against mu on the same graphs, for the default and the baselines",
		x: "mu", y: "NMI", lines: baselines, panels: panels,
	})

	var nmi, ami grid
	l.sweepMixing(ctx, cnlpaGraphs, func(mu float64, algorithm string, ts trials) {
		nmi.set(code(algorithm), fmt.Sprint("mu ", mu), score(ts.mean(trial.nmi)))
		ami.set(code(algorithm), fmt.Sprint("mu ", mu), score(ts.mean(trial.ami)))
	})
	s.table(fmt.Sprintf("NMI on the graphs of the CN-LPA paper (%s). Here and in the plots, each figure is the mean of %d graphs.",
		describeLFR(cnlpaGraphs), l.graphs), &nmi)
	s.detail("AMI on the graphs of the CN-LPA paper.", &ami)
}

func describeLFR(opt generate.LFROptions) string {
	return fmt.Sprintf("%d nodes, degree %v, sizes %d to %d", opt.Nodes, opt.Degree, opt.MinSize, opt.MaxSize)
}

// sweepMixing runs every algorithm at mu = 0.1 to 0.9.
func (l *lab) sweepMixing(ctx context.Context, opt generate.LFROptions, record func(mu float64, algorithm string, ts trials)) {
	for tenths := 1; tenths <= 9; tenths += l.stride {
		opt.Mu = float64(tenths) / 10
		samples := l.lfr(ctx, opt)
		forEachAlgorithm(ctx, samples, func(algorithm string, ts trials) { record(opt.Mu, algorithm, ts) })
	}
}
