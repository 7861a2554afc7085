// Package garbage paces the collector, to keep the peak memory of a large run low.
// A library must not, so only the command's own code calls it. GOGC overrides the pace.
package garbage

import (
	"os"
	"runtime"
	"runtime/debug"
	"runtime/metrics"
	"sync"
	"time"

	"github.com/commtag/commtag/graph"
)

// The share, in percent, by which the heap may grow between two collections.
const usualGrowth, leastGrowth = 50, 10

func isLarge(g *graph.Graph) bool { return g.Size() >= 1<<20 }

// Pace collects more often than Go does. A long run's heap is mostly a few large arrays
// without pointers, so that costs little. A short run has nothing to save.
func Pace() {
	if os.Getenv("GOGC") == "" {
		time.AfterFunc(50*time.Millisecond, func() { pace.setUsual(usualGrowth) })
	}
}

// Collect frees what building g took, which is more than g itself. Left
// to its own pace, the collector would let detection's arrays pile up on top.
func Collect(g *graph.Graph) {
	if isLarge(g) {
		runtime.GC()
	}
}

// Hurry collects more often still until restore is called, since a detection drops one large
// array after another. It does so only if there are few pointers for a collection to follow.
func Hurry(g *graph.Graph) (restore func()) {
	if !isLarge(g) || os.Getenv("GOGC") != "" || scannedBytes() > 2*uint64(g.Size()) {
		return func() {}
	}
	return pace.hurry()
}

// A pacer counts the jobs in a hurry, since those of serve may overlap and end in any order.
type pacer struct {
	mu       sync.Mutex
	hurrying int
	usual    int // the growth to return to
}

var pace pacer

func (p *pacer) setUsual(growth int) {
	p.mu.Lock()
	defer p.mu.Unlock()
	p.usual = growth
	if p.hurrying == 0 {
		debug.SetGCPercent(growth)
	}
}

func (p *pacer) hurry() (restore func()) {
	p.mu.Lock()
	defer p.mu.Unlock()
	if p.hurrying == 0 {
		p.usual = debug.SetGCPercent(leastGrowth)
	}
	p.hurrying++
	return func() {
		p.mu.Lock()
		defer p.mu.Unlock()
		p.hurrying--
		if p.hurrying == 0 {
			debug.SetGCPercent(p.usual)
		}
	}
}

// scannedBytes returns how much of the heap may hold pointers.
func scannedBytes() uint64 {
	sample := []metrics.Sample{{Name: "/gc/scan/heap:bytes"}}
	metrics.Read(sample)
	return sample[0].Value.Uint64()
}
