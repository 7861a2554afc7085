package main

import (
	"context"
	"fmt"
	"runtime"
	"syscall"
	"time"

	"github.com/commtag/commtag/algo"
	"github.com/commtag/commtag/formats"
	"github.com/commtag/commtag/graph"
	"github.com/commtag/commtag/tools/internal/must"
)

// serial measures, in this process and on two threads, for how much of the work only one runs.
func (b *bench) serial(ctx context.Context) {
	const threads = 2
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(threads))
	integers := b.ownLFR(ctx, b.scaled(1_000_000, 3000))
	names, _ := b.addresses()
	var g *graph.Graph
	read := func(path string) func() {
		return func() { g = readGraph(ctx, path, formats.ReadOptions{}) }
	}
	t := newTable("Serial shares on two threads, and the speed-ups over one thread that they predict",
		"work", "time", "CPU time", "serial share", "16 cores, predicted", "64 cores, predicted")
	for _, phase := range []struct {
		name   string
		target float64
		work   func()
	}{
		{"reading text names with weights", 0.25, read(names)},
		{"reading the LFR graph", 0.25, read(integers)},
		{"detecting in the LFR graph", 0.15, func() { must.Get(algo.Detect(ctx, g, algo.Options{})) }},
	} {
		runs := b.alternate(ctx, phase.name, clocked(phase.work))
		wall, cpu := runs[0][wallTime], runs[0][cpuTime]
		share := serialShare(wall, cpu)
		percent := func(x float64) string { return fmt.Sprintf("%.0f%%", 100*x) }
		t.add(phase.name, seconds(wall), seconds(cpu), atMost(share, phase.target, percent), ratio(amdahl(share, 16)), ratio(amdahl(share, 64)))
	}
	fmt.Println(t)
}

const cpuTime = "cpu"

func clocked(work func()) task {
	used := func() float64 {
		var usage syscall.Rusage
		_ = syscall.Getrusage(syscall.RUSAGE_SELF, &usage) // fails only for a wrong argument
		return time.Duration(usage.Utime.Nano() + usage.Stime.Nano()).Seconds()
	}
	return func(context.Context) figures {
		runtime.GC()
		start, before := time.Now(), used()
		work()
		return figures{wallTime: time.Since(start).Seconds(), cpuTime: used() - before}
	}
}

// serialShare returns the share of the work that one thread did alone. On two threads of an
// idle machine, wall = alone + together and cpu = alone + 2*together.
func serialShare(wall, cpu float64) float64 { return min(1, max(0, (2*wall-cpu)/cpu)) }

// amdahl returns the speed-up that Amdahl's law gives.
func amdahl(serial, cores float64) float64 { return 1 / (serial + (1-serial)/cores) }
