package main

import (
	"context"
	"fmt"
)

// phases are the parts of a run that its summary times.
var phases = []struct{ name, figure string }{
	{"read", readTime}, {"detect", detectTime}, {"bridges", bridgeTime}, {"write", writeTime}, {"whole process", wallTime},
}

// growthTarget bounds the time and memory per edge at ten times the size.
const growthTarget = 2

func (b *bench) scale(ctx context.Context) {
	nodes, out := b.scaled(1_000_000, 3000), b.nodeTable()
	small := b.ownLFR(ctx, nodes)
	large := b.ownLFR(ctx, 10*nodes)
	runs := b.alternate(ctx, "sizes", b.detection(small, "-o", out), b.detection(large, "-o", out))
	fmt.Println(growth(runs[0], runs[1]))
}

func growth(small, large figures) *table {
	t := newTable("Ten times the edges", "", count(small["edges"])+" edges", "per edge", count(large["edges"])+" edges", "per edge", "growth per edge")
	row := func(name, figure string, total func(float64) string, factor float64, unit string) {
		a, z := factor*small[figure]/small["edges"], factor*large[figure]/large["edges"]
		t.add(name, total(small[figure]), count(a)+unit, total(large[figure]), count(z)+unit, atMost(z/a, growthTarget, ratio))
	}
	for _, phase := range phases {
		row(phase.name, phase.figure, seconds, 1e9, " ns")
	}
	row("peak memory", peakMB, megabytes, 1e6, " bytes")
	return t
}
