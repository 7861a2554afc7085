package schedule_test

import (
	"context"
	"fmt"
	"log/slog"
	"os"
	"path/filepath"
	"runtime"
	"strings"
	"sync"
	"testing"
	"time"

	"github.com/commtag/commtag/cmd/internal/job"
	"github.com/commtag/commtag/cmd/internal/job/monitor"
	"github.com/commtag/commtag/cmd/internal/job/summary"
	"github.com/commtag/commtag/cmd/internal/schedule"
	"github.com/commtag/commtag/config"
	"github.com/commtag/commtag/internal/testenv/neo4jtest"
)

// A footprint is what the process holds on to between runs.
type footprint struct{ heap, goroutines, files int }

func measureFootprint() footprint {
	time.Sleep(200 * time.Millisecond) // for the goroutines of the last run to end
	runtime.GC()
	runtime.GC() // Pools let go only at the second.
	var stats runtime.MemStats
	runtime.ReadMemStats(&stats)
	files, _ := os.ReadDir("/dev/fd")
	return footprint{int(stats.HeapAlloc), runtime.NumGoroutine(), len(files)}
}

func TestScheduledRunsLeaveNothingBehind(t *testing.T) {
	const warmUp, runs, jobs = 20, 200, 10
	if testing.Short() {
		t.Skip("needs Neo4j")
	}
	for _, variable := range os.Environ() { // The caller's settings must not send the jobs elsewhere.
		name, _, _ := strings.Cut(variable, "=")
		if strings.HasPrefix(name, "NEO4J_") || strings.HasPrefix(name, "COMMTAG_") {
			t.Setenv(name, "")
			os.Unsetenv(name)
		}
	}
	server, err := neo4jtest.Start(t.Context(), neo4jtest.Options{})
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() { _ = server.Close() })
	server.Run(t, "CREATE CONSTRAINT FOR (n:P) REQUIRE n.id IS UNIQUE", nil)
	server.Run(t, "UNWIND range(0, 297, 3) AS i CREATE (a:P {id: i})-[:T]->(:P {id: i + 1})-[:T]->(:P {id: i + 2})-[:T]->(a)", nil)
	// A schedule fires once a second at most, so many jobs share the runs. The
	// first fails each time, since failures must not leak either.
	text := fmt.Sprintf("neo4j: {uri: %q, password: %q}\njobs:\n", server.URI, server.Password)
	text += "- {name: failing, schedule: '@every 1s', source: {labels: [Absent]}, write: {}, outputs: [failing.csv]}\n"
	for i := 1; i < jobs; i++ {
		text += fmt.Sprintf("- {name: j%d, schedule: '@every 1s', source: {labels: [P]}, write: {}, outputs: [j%[1]d.csv]}\n", i)
	}
	path := filepath.Join(t.TempDir(), "jobs.yaml")
	if err := os.WriteFile(path, []byte(text), 0o600); err != nil {
		t.Fatal(err)
	}
	file, err := config.Load(path, config.LoadOptions{})
	if err != nil {
		t.Fatal(err)
	}

	ctx, stop := context.WithTimeout(t.Context(), 5*time.Minute)
	defer stop()
	var (
		turn          sync.Mutex // keeps the process still while it is measured
		done          int
		before, after footprint
	)
	run := func(ctx context.Context, j config.Job, env monitor.Env) (*summary.Summary, error) {
		turn.Lock()
		defer turn.Unlock()
		if ctx.Err() != nil {
			return nil, ctx.Err()
		}
		if j.Name != "failing" { // Each other run has something to write.
			if _, err := server.Query(ctx, "MATCH (n:P {id: 0}) REMOVE n.bridge", nil); err != nil {
				t.Error(err)
			}
		}
		result, err := job.Run(ctx, j, env)
		if (err != nil) != (j.Name == "failing") || err == nil && result.Written == 0 {
			t.Errorf("job %s: got %+v, %v", j.Name, result, err)
			stop()
		}
		switch done++; done {
		case warmUp:
			before = measureFootprint()
		case warmUp + runs:
			after = measureFootprint()
			stop()
		}
		return result, err
	}
	schedule.New(file.Jobs, run, monitor.Env{}, slog.New(slog.DiscardHandler)).Run(ctx)

	t.Logf("before %+v, after %+v", before, after)
	if done != warmUp+runs {
		t.Fatalf("only %d runs finished", done)
	}
	// The slack is far below what a run's graph or connection would add 200 times over.
	if after.heap > before.heap+400<<10 || after.goroutines > before.goroutines+2 || after.files > before.files+2 {
		t.Errorf("%d runs took the process from %+v to %+v", runs, before, after)
	}
	if tagged := server.Int(t, "MATCH (n:P {bridge: false}) RETURN count(n.community)", nil); tagged != 300 {
		t.Errorf("%d of 300 nodes are tagged", tagged)
	}
}
