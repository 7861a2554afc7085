package main

import (
	"bytes"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"log"
	"maps"
	"os/exec"
	"path/filepath"
	"runtime"
	"syscall"
	"time"

	"github.com/commtag/commtag/internal/collect/lists"
	"github.com/commtag/commtag/tools/internal/must"
)

// A task is something to measure.
type task func(context.Context) figures

func runAll(ctx context.Context, tasks ...task) {
	for _, task := range tasks {
		task(ctx)
	}
}

// commtag runs the binary built from this checkout, in an empty environment.
func (b *bench) commtag(args ...any) task { return b.commtagAt(checkout, nil, args...) }

func (b *bench) commtagAt(commit string, env []string, args ...any) task {
	return func(ctx context.Context) figures {
		return execute(b.program(ctx, commit).Command(ctx, env, words(args)...))
	}
}

// detection runs commtag detect on the threads of the settings.
func (b *bench) detection(source string, flags ...any) task {
	return b.commtag(b.detectionArgs(source, flags...)...)
}

func (b *bench) detectionArgs(source string, flags ...any) []any {
	return append([]any{"detect", source, "--json", "--threads", b.threads}, flags...)
}

// peer runs a task of peers.py.
func (b *bench) peer(args ...any) task { return b.script("peers.py", args...) }

func (b *bench) script(name string, args ...any) task {
	return func(ctx context.Context) figures { return execute(b.scriptCommand(ctx, b.python, name, args...)) }
}

func (b *bench) scriptCommand(ctx context.Context, python, name string, args ...any) *exec.Cmd {
	path := filepath.Join(b.root, "tools", "bench", name)
	return exec.CommandContext(ctx, python, append([]string{path}, words(args)...)...)
}

func words(args []any) []string {
	return lists.Map(args, func(arg any) string { return fmt.Sprint(arg) })
}

// execute runs cmd and returns its time, its peak memory and the numbers in
// the JSON object that it prints, if any.
func execute(cmd *exec.Cmd) figures {
	f, output, err := measureProcess(cmd)
	must.Do(err)
	if bytes.HasPrefix(output, []byte("{")) {
		var summary map[string]any
		if err := json.Unmarshal(output, &summary); err != nil {
			must.Failf("%s: %w", cmd, err)
		}
		f.collect("", summary)
	}
	return f
}

// measureProcess runs cmd and returns its time, its peak memory and what it prints.
// The first two come with an *exec.ExitError as well.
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

// exitedWith reports whether an error is that of a process with the given exit code.
func exitedWith(err error, code int) bool {
	exit, ok := errors.AsType[*exec.ExitError](err)
	return ok && exit.ExitCode() == code
}

// alternate runs the tasks in turn, once for each repeat, so that a change in
// the machine's load falls on all alike. It returns each task's medians.
func (b *bench) alternate(ctx context.Context, title string, tasks ...task) []figures {
	runs := make([][]figures, len(tasks))
	for repeat := range b.repeats {
		log.Printf("%s: round %d of %d", title, repeat+1, b.repeats)
		for i, task := range tasks {
			runs[i] = append(runs[i], task(ctx))
		}
	}
	return lists.Map(runs, medians)
}

// scored adds the figures of score, which runs afterwards, to those of t.
// The time and memory remain t's.
func (t task) scored(score task) task {
	return func(ctx context.Context) figures {
		own := t(ctx)
		all := score(ctx)
		maps.Copy(all, own)
		return all
	}
}
