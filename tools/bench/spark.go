package main

import (
	"context"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/commtag/commtag/algo"
	"github.com/commtag/commtag/algo/measure"
	"github.com/commtag/commtag/formats"
	"github.com/commtag/commtag/internal/testenv/sparktest"
	"github.com/commtag/commtag/tools/internal/must"
)

// The targets on Spark: NMI less that of a local run, time against GraphFrames, and the memory of each process in MB.
const sparkNMILead, sparkTimeTarget, sparkMemoryTarget = -0.01, 0.5, 1000

const (
	workerMB  = "worker"  // the peak of any worker's process
	shuffleMB = "shuffle" // written by the executors
)

var sparkSize = sparktest.Options{ExecutorMB: 6144, FullSpeed: true, EventLog: true}

// onSpark runs detect once, on a cluster of its own. The start of that is not timed.
func (b *bench) onSpark(ctx context.Context, d dataset, output, bridges string) figures {
	cluster := must.Get(sparktest.Start(ctx, sparkSize))
	defer cluster.Close()
	watching, stop := context.WithCancel(ctx)
	defer stop()
	peak := make(chan float64, 1)
	go func() { peak <- peakOfWorkers(watching, cluster) }()
	f := b.detection(d.file("edges.parquet"), "--spark", cluster.URI, "--work-dir", b.scratch, "-o", output,
		"--bridges", bridges, "--max-local-edges", b.scaled(4_000_000, 10_000))(ctx)
	stop()
	f[workerMB], f[shuffleMB] = <-peak, cluster.ShuffleBytes()/1e6
	return f
}

var highWaterMark = regexp.MustCompile(`VmHWM:\s*(\d+) kB`)

// peakOfWorkers looks five times a second, so it may miss what a process takes in its last moment.
func peakOfWorkers(ctx context.Context, cluster *sparktest.Cluster) (peak float64) {
	for ctx.Err() == nil {
		for _, pid := range cluster.Processes("spark-step") {
			status, _ := os.ReadFile(fmt.Sprintf("/proc/%d/status", pid)) // it may have ended
			if m := highWaterMark.FindSubmatch(status); m != nil {
				kb, _ := strconv.ParseFloat(string(m[1]), 64)
				peak = max(peak, kb*1024/1e6)
			}
		}
		time.Sleep(200 * time.Millisecond)
	}
	return peak
}

// spark runs each side once, since a run takes minutes.
func (b *bench) spark(ctx context.Context) {
	t := newTable("On Spark, with two executors of one core", "mu", "NMI", "local NMI", "lead", "other bridges than the local rule",
		"GraphFrames", "detection", "against it", "with bridges", "against it")
	for _, mu := range []float64{0.3, 0.6} {
		d := b.parquetLFR(ctx, b.scaled(1_000_000, 5000), mu)
		output := filepath.Join(b.scratch, "nodes.parquet")
		ours := b.onSpark(ctx, d, output, "share")
		nmi, local, differing := checkSparkResult(ctx, d, output)
		plain := b.onSpark(ctx, d, output, "none") // as GraphFrames finds no bridges
		peer := b.graphFrames(ctx, d, ours[wallTime])
		t.add(fmt.Sprint(mu), fmt.Sprintf("%.4f", nmi), fmt.Sprintf("%.4f", local), atLeast(nmi-local, sparkNMILead, score), atMost(differing, 0, count),
			peer.text, seconds(plain[wallTime]), atMost(plain[wallTime]/peer.seconds, sparkTimeTarget, ratio),
			seconds(ours[wallTime]), ratio(ours[wallTime]/peer.seconds))
	}
	fmt.Println(t)
}

func checkSparkResult(ctx context.Context, d dataset, output string) (nmi, localNMI, differing float64) {
	g := readGraph(ctx, d.file("edges.parquet"), formats.ReadOptions{})
	var tables [2]*formats.Table
	for i, path := range []string{output, d.truth()} {
		tables[i] = must.Get(formats.ReadTableFile(ctx, path, g, formats.TableOptions{}))
	}
	found, truth := tables[0], tables[1].Community
	local := must.Get(algo.Detect(ctx, g, algo.Options{Bridges: "none"}))
	want := must.Get(algo.FindBridges(ctx, g, found.Community, algo.BridgeOptions{}))
	for v := range g.Order() {
		if found.Bridge[v] != want.Bridge[v] || !slices.Equal(found.BridgeTo[v], want.BridgeTo[v]) {
			differing++
		}
	}
	return measure.NMI(found.Community, truth), measure.NMI(local.Community, truth), differing
}

type peerTime struct {
	seconds float64
	text    string
}

var peerOutcome = regexp.MustCompile(`(?m)^(took|stopped) ([\d.]+)$`)

// graphFrames returns the time of its faster mode. A mode is stopped once it has
// plainly lost, and the time is then a lower bound.
func (b *bench) graphFrames(ctx context.Context, d dataset, ours float64) (best peerTime) {
	jars := cached("graphframes", func(d dataset) {
		for _, name := range []string{"graphframes-spark4_2.13", "graphframes-graphx-spark4_2.13"} {
			fetch := exec.CommandContext(ctx, "mvn", "-q", "-B", "dependency:copy", "-Dartifact=io.graphframes:"+name+":0.12.3", "-DoutputDirectory="+string(d))
			fetch.Dir = string(d)
			execute(fetch)
		}
	})
	files, _ := filepath.Glob(jars.file("*.jar")) // the pattern is valid
	best.seconds = 1.05 * ours / sparkTimeTarget
	best.text = "stopped after " + seconds(best.seconds)
	for _, mode := range []string{"graphx", "graphframes"} {
		output, err := sparktest.Submit(ctx, sparkSize, "--jars", strings.Join(files, ","), filepath.Join(b.root, "tools", "bench", "graphframes_peer.py"),
			d.file("edges.parquet"), filepath.Join(b.scratch, "peer.parquet"), mode, fmt.Sprint(best.seconds))
		m := peerOutcome.FindStringSubmatch(output)
		if m == nil {
			must.Failf("GraphFrames gave no time: %w\n%s", err, output)
		}
		if m[1] == "took" {
			best.seconds, _ = strconv.ParseFloat(m[2], 64)
			best.text = seconds(best.seconds) + ", " + mode
		}
	}
	return best
}

func (b *bench) sparkScale(ctx context.Context) {
	d := b.parquetLFR(ctx, b.scaled(10_000_000, 5000), 0.3)
	f := b.onSpark(ctx, d, filepath.Join(b.scratch, "nodes.parquet"), "share")
	t := newTable("One large run on Spark", "nodes", "edges", "communities", "modularity", "time", "shuffled", "the driver's peak", "any worker's peak")
	t.add(count(f["nodes"]), count(f["edges"]), count(f["communities"]), score(f["modularity"]), seconds(f[wallTime]), megabytes(f[shuffleMB]),
		atMost(f[peakMB], sparkMemoryTarget, megabytes), atMost(f[workerMB], sparkMemoryTarget, megabytes))
	fmt.Println(t)
}
