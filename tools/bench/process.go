package main

import (
	"bytes"
	"context"
	"encoding/json"
	"fmt"
	"log"
	"os/exec"
	"path/filepath"
	"runtime"
	"slices"
	"syscall"
	"time"

	"github.com/commtag/commtag/internal/testenv/binary"
)

// figures are the numbers that one run gave, or their medians over several.
// A nested number of a JSON summary has a dotted name.
type figures map[string]float64

const (
	wallTime   = "wall" // of the whole process, in seconds
	peakMB     = "peak" // resident memory of the process
	readTime   = "seconds.read"
	linkTime   = "seconds.link"
	detectTime = "seconds.detect"
	bridgeTime = "seconds.bridges"
	writeTime  = "seconds.write"
)

// A task is something to measure.
type task func(context.Context) (figures, error)

// run does t for its effect alone.
func (t task) run(ctx context.Context) error {
	_, err := t(ctx)
	return err
}

func runAll(ctx context.Context, tasks ...task) error {
	for _, task := range tasks {
		if err := task.run(ctx); err != nil {
			return err
		}
	}
	return nil
}

// commtag runs the binary built from this checkout, in an empty environment.
func (b *bench) commtag(args ...any) task { return b.commtagWith(nil, args...) }

func (b *bench) commtagWith(env []string, args ...any) task {
	return func(ctx context.Context) (_ figures, err error) {
		if b.binary == nil {
			if b.binary, err = binary.Build(ctx); err != nil {
				return nil, err
			}
		}
		return execute(b.binary.Command(ctx, env, words(args)...))
	}
}

// detection runs commtag detect on the threads of the settings.
func (b *bench) detection(source string, flags ...any) task {
	return b.commtag(append([]any{"detect", source, "--json", "--threads", b.threads}, flags...)...)
}

// peer runs a task of peers.py.
func (b *bench) peer(args ...any) task { return b.script("peers.py", args) }

func (b *bench) script(name string, args []any) task {
	path := filepath.Join(b.root, "tools", "bench", name)
	return func(ctx context.Context) (figures, error) {
		return execute(exec.CommandContext(ctx, b.python, append([]string{path}, words(args)...)...))
	}
}

func words(args []any) []string {
	words := make([]string, len(args))
	for i, arg := range args {
		words[i] = fmt.Sprint(arg)
	}
	return words
}

// execute runs cmd and returns its time, its peak memory and the numbers in
// the JSON object that it prints, if any. The first two come with an
// *exec.ExitError as well.
func execute(cmd *exec.Cmd) (figures, error) {
	f, output, err := measureProcess(cmd)
	if err != nil || !bytes.HasPrefix(output, []byte("{")) {
		return f, err
	}
	var summary map[string]any
	if err := json.Unmarshal(output, &summary); err != nil {
		return nil, fmt.Errorf("%s: %w", cmd, err)
	}
	f.collect("", summary)
	return f, nil
}

// measureProcess runs cmd and returns its time, its peak memory and what it prints.
func measureProcess(cmd *exec.Cmd) (figures, []byte, error) {
	var stdout, stderr bytes.Buffer
	cmd.Stdout, cmd.Stderr = &stdout, &stderr
	start := time.Now()
	err := cmd.Run()
	f := figures{wallTime: time.Since(start).Seconds()}
	if cmd.ProcessState != nil {
		f[peakMB] = float64(cmd.ProcessState.SysUsage().(*syscall.Rusage).Maxrss) / 1e6
		if runtime.GOOS != "darwin" { // which alone counts in bytes
			f[peakMB] *= 1024
		}
	}
	if err != nil {
		return f, nil, fmt.Errorf("%s: %w\n%s", cmd, err, bytes.TrimSpace(stderr.Bytes()))
	}
	return f, stdout.Bytes(), nil
}

func (f figures) collect(prefix string, object map[string]any) {
	for name, value := range object {
		switch value := value.(type) {
		case float64:
			f[prefix+name] = value
		case map[string]any:
			f.collect(prefix+name+".", value)
		}
	}
}

// alternate runs the tasks in turn, once for each repeat, so that a change in
// the machine's load falls on all alike. It returns each task's medians.
func (b *bench) alternate(ctx context.Context, title string, tasks ...task) ([]figures, error) {
	runs := make([][]figures, len(tasks))
	for repeat := range b.repeats {
		log.Printf("%s: round %d of %d", title, repeat+1, b.repeats)
		for i, task := range tasks {
			f, err := task(ctx)
			if err != nil {
				return nil, err
			}
			runs[i] = append(runs[i], f)
		}
	}
	result := make([]figures, len(tasks))
	for i := range result {
		result[i] = medians(runs[i])
	}
	return result, nil
}

func medians(runs []figures) figures {
	result := figures{}
	for name := range runs[0] {
		values := make([]float64, len(runs))
		for i, run := range runs {
			values[i] = run[name]
		}
		slices.Sort(values)
		result[name] = (values[(len(values)-1)/2] + values[len(values)/2]) / 2
	}
	return result
}

// scored adds the figures of score, which runs afterwards, to those of t.
// The time and memory remain t's.
func (t task) scored(score task) task {
	return func(ctx context.Context) (figures, error) {
		f, err := t(ctx)
		if err != nil {
			return nil, err
		}
		scores, err := score(ctx)
		for name, value := range scores {
			if _, taken := f[name]; !taken {
				f[name] = value
			}
		}
		return f, err
	}
}
