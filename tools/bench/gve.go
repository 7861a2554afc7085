package main

import (
	"context"
	"fmt"
	"log"
	"os"
	"os/exec"
	"regexp"
	"strconv"

	"github.com/commtag/commtag/tools/internal/must"
)

// gveVariable names the built program of GVE-Leiden (github.com/puzzlef/leiden-communities-openmp).
// Its number of threads is fixed when it is built.
const gveVariable = "GVE_LEIDEN"

// gveProgram returns the program's path, or says that there is none.
func gveProgram() string {
	path := os.Getenv(gveVariable)
	if path == "" {
		log.Printf("skipped: GVE-Leiden; %s names its built program", gveVariable)
	}
	return path
}

// gveLeiden runs the program on a Matrix Market file that has each edge once.
func (b *bench) gveLeiden(program, matrix string) task {
	return func(ctx context.Context) figures {
		f, output, err := measureProcess(exec.CommandContext(ctx, program, matrix))
		must.Do(err)
		if err := f.collectGVE(output, b.threads); err != nil {
			must.Failf("%s: %w", program, err)
		}
		return f
	}
}

var (
	gveThreads = regexp.MustCompile(`OMP_NUM_THREADS=(\d+)`)
	gveResult  = regexp.MustCompile(`(?m)^\{([\d.]+)ms,.* (-?[\d.]+) modularity.* leidenStaticOmp$`)
)

// collectGVE reads the time, by the program's own timer, and the modularity.
func (f figures) collectGVE(output []byte, threads int) error {
	used, result := gveThreads.FindSubmatch(output), gveResult.FindSubmatch(output)
	if used == nil || result == nil {
		return fmt.Errorf("it printed no OMP_NUM_THREADS, or no line that ends in leidenStaticOmp; %s must name GVE-Leiden", gveVariable)
	}
	if string(used[1]) != strconv.Itoa(threads) {
		return fmt.Errorf("it was built for %s threads, but -threads is %d", used[1], threads)
	}
	elapsed, err := strconv.ParseFloat(string(result[1]), 64)
	if err != nil {
		return err
	}
	f[detectTime] = elapsed / 1000
	f["modularity"], err = strconv.ParseFloat(string(result[2]), 64)
	return err
}
