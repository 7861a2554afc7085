package main

import (
	"context"
	"fmt"

	"github.com/commtag/commtag/algo"
	"github.com/commtag/commtag/graph/generate"
)

// A claim is something that the ANE paper says of its runs on a network.
type claim struct {
	on       network
	what     string
	holds    func(trial) bool
	ane, lpa string // how often, by the paper
}

var claims = []claim{
	{karate, "one community", func(t trial) bool { return t.Communities == 1 }, " (under 2%)", " (16%)"},
	{karate, "3 communities", func(t trial) bool { return t.Communities == 3 }, " (the run shown)", ""},
	{karate, "the bridges are 10 and 29", func(t trial) bool { return t.Bridges == 2 && t.Bridge[10-1] && t.Bridge[29-1] }, " (the run shown)", ""},
	{football, "12 communities", func(t trial) bool { return t.Communities == 12 }, " (the run shown)", ""},
	{football, "more than 12", func(t trial) bool { return t.Communities > 12 }, "", ""},
	{football, "no bridges", func(t trial) bool { return t.Bridges == 0 }, " (the run shown)", ""},
}

func aneClaims(ctx context.Context, l *lab, s *section) {
	runs := 5 * l.runs // the paper makes 500
	var table grid
	for _, c := range claims {
		one := l.load(ctx, c.on)
		for _, column := range [][2]string{{"ane", c.ane}, {"lpa", c.lpa}} {
			ts := detect(ctx, one.times(runs), algo.Options{Algorithm: column[0], Bridges: "energy"})
			table.set(c.on.name+": "+c.what, code(column[0]), fmt.Sprintf("%.1f%%%s", 100*ts.share(c.holds), column[1]))
		}
	}
	s.table(fmt.Sprintf("The share of %d seeds that give each result, with the `energy` rule. In brackets, the paper.", runs), &table)
}

func girvanNewman(ctx context.Context, l *lab, s *section) {
	const degree = 16
	graphs := 6 * l.graphs // they are small, and results on them vary much
	p := newPanel(fmt.Sprintf("Girvan-Newman graphs, mean of %d", graphs))
	for outside := 0; outside <= 10; outside += l.stride {
		samples := parallel(ctx, graphs, func(ctx context.Context, i int) sample {
			return planted(generate.GN(ctx, generate.GNOptions{Degree: degree, Mu: float64(outside) / degree, Seed: uint64(i)}))
		})
		forEachAlgorithm(ctx, samples, func(algorithm string, ts trials) { p.add(algorithm, float64(outside), ts.mean(trial.nmi)) })
	}
	s.figure(figure{
		file: "girvan-newman.svg", caption: "NMI against the number of a node's 16 edges that leave its group",
		x: "edges of a node that leave its group, out of 16", y: "NMI", lines: variants, panels: []*panel{p},
	})
}
