//go:build unix

package main

import (
	"bytes"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"syscall"
	"testing"
	"time"

	"github.com/commtag/commtag/cmd/internal/job/exit"
)

func TestInterruptWhileBlocked(t *testing.T) {
	for _, args := range []string{
		"detect - -o out/a.csv -o out/b.gml",
		"detect fifo -o out/a.csv",
		"detect edges.txt --truth fifo -o out/a.csv",
		"convert - out/a.gml",
	} {
		t.Run(args, func(t *testing.T) {
			t.Parallel()
			dir := t.TempDir()
			out := filepath.Join(dir, "out")
			must(t, os.Mkdir(out, 0o700))
			must(t, syscall.Mkfifo(filepath.Join(dir, "fifo"), 0o600))
			must(t, os.WriteFile(filepath.Join(dir, "edges.txt"), []byte("1 2\n"), 0o600))
			var stderr bytes.Buffer
			cmd := exec.CommandContext(t.Context(), "commtag", strings.Fields(args)...)
			cmd.Dir, cmd.Stderr = dir, &stderr
			_, err := cmd.StdinPipe() // left open and silent
			must(t, err)
			must(t, cmd.Start())

			awaitFile(t, out)
			must(t, cmd.Process.Signal(os.Interrupt))
			if code := exitStatus(cmd.Wait()); code != exit.Interrupted {
				t.Errorf("exit code %d, want %d", code, exit.Interrupted)
			}
			// A process that had to be ended by force says nothing.
			if want := "commtag: interrupted\n"; stderr.String() != want {
				t.Errorf("said %q, want %q", &stderr, want)
			}
			if left, _ := fileNames(out); len(left) > 0 {
				t.Errorf("left behind %q", left)
			}
		})
	}
}

func TestClosedPipeLeavesNoTemporaryFile(t *testing.T) {
	out := t.TempDir()
	r, w, err := os.Pipe()
	must(t, err)
	must(t, r.Close())
	defer w.Close()
	var stderr bytes.Buffer
	cmd := exec.CommandContext(t.Context(), "commtag", "detect", "-", "-o", "-", "-o", filepath.Join(out, "a.csv"))
	cmd.Stdin, cmd.Stdout, cmd.Stderr = strings.NewReader("1 2\n3 4\n"), w, &stderr
	if code := exitStatus(cmd.Run()); code != exit.Failed || stderr.Len() > 0 {
		t.Errorf("exit code %d and message %q, want 1 and none", code, &stderr)
	}
	if left, _ := fileNames(out); len(left) != 1 || left[0] != "a.csv" {
		t.Errorf("left %q, want only a.csv", left)
	}
}

// awaitFile waits until the program has opened an output in dir.
func awaitFile(t *testing.T, dir string) {
	t.Helper()
	for range 3000 {
		if names, _ := fileNames(dir); len(names) > 0 {
			return
		}
		time.Sleep(10 * time.Millisecond)
	}
	t.Fatal("no output was opened before the source was read")
}

func must(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}
