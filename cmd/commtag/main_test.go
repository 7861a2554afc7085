package main

import (
	"encoding/json"
	"errors"
	"fmt"
	"net"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/rogpeppe/go-internal/testscript"
)

// TestMain puts the test binary on the PATH as commtag.
func TestMain(m *testing.M) {
	testscript.Main(isolated{m}, map[string]func(){"commtag": main})
}

// isolated keeps the developer's own settings from the tests. It runs only in the
// test process, and so leaves alone what a script sets for commtag.
type isolated struct{ *testing.M }

func (m isolated) Run() int {
	for _, variable := range os.Environ() {
		if name, _, _ := strings.Cut(variable, "="); strings.HasPrefix(name, "COMMTAG_") || strings.HasPrefix(name, "NEO4J_") {
			os.Unsetenv(name)
		}
	}
	// The race detector would otherwise hold every process for a second.
	os.Setenv("GORACE", "atexit_sleep_ms=0")
	defer removeRelease()
	return m.M.Run()
}

func TestScripts(t *testing.T) {
	address := refusingServer(t)
	testscript.Run(t, testscript.Params{
		Dir:                 filepath.Join("testdata", "script"),
		RequireExplicitExec: true,
		RequireUniqueNames:  true,
		Setup: func(env *testscript.Env) error {
			env.Setenv("ADDRESS", address)
			env.Setenv("NOWHERE", "bolt://"+address)
			return os.CopyFS(env.WorkDir, os.DirFS(filepath.Join("testdata", "graphs")))
		},
		Cmds: map[string]func(*testscript.TestScript, bool, []string){
			"exits": exitsCommand,
			"json":  jsonCommand,
			"holds": holdsCommand,
		},
	})
}

// refusingServer returns a loopback address at which every connection is dropped.
func refusingServer(t *testing.T) string {
	t.Helper()
	listener, err := net.Listen("tcp", "127.0.0.1:0")
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() { listener.Close() })
	go func() {
		for {
			conn, err := listener.Accept()
			if err != nil {
				return
			}
			conn.Close()
		}
	}()
	return listener.Addr().String()
}

// exitsCommand is "exits CODE PROGRAM ARG...": exec, expecting that exit code.
func exitsCommand(ts *testscript.TestScript, _ bool, args []string) {
	if got := strconv.Itoa(exitStatus(ts.Exec(args[1], args[2:]...))); got != args[0] {
		ts.Fatalf("exit code %s, want %s", got, args[0])
	}
}

func exitStatus(err error) int {
	if exit, ok := errors.AsType[*exec.ExitError](err); ok {
		return exit.ExitCode()
	}
	if err != nil {
		return -1
	}
	return 0
}

// jsonCommand is "json FILE CHECK...", where FILE holds one JSON value, and a
// check is a dotted path that must exist, or path=value. "! json" wants none to hold.
func jsonCommand(ts *testscript.TestScript, negated bool, args []string) {
	var root any
	ts.Check(json.Unmarshal([]byte(ts.ReadFile(args[0])), &root))
	for _, check := range args[1:] {
		path, want, compare := strings.Cut(check, "=")
		value := lookUp(root, path)
		if holds := value != nil && (!compare || fmt.Sprintf("%.6v", value) == want || fmt.Sprint(value) == want); holds == negated {
			ts.Fatalf("%s: the value is %v", check, value)
		}
	}
}

func lookUp(value any, path string) any {
	for step := range strings.SplitSeq(path, ".") {
		list, _ := value.([]any)
		object, _ := value.(map[string]any)
		if i, err := strconv.Atoi(step); err == nil && i < len(list) {
			value = list[i]
		} else {
			value = object[step]
		}
	}
	return value
}

// holdsCommand is "holds DIR NAME...": the folder holds these files and no others.
func holdsCommand(ts *testscript.TestScript, _ bool, args []string) {
	got, err := fileNames(ts.MkAbs(args[0]))
	ts.Check(err)
	if want := slices.Sorted(slices.Values(args[1:])); !slices.Equal(got, want) {
		ts.Fatalf("%s holds %q, want %q", args[0], got, want)
	}
}

func fileNames(dir string) ([]string, error) {
	entries, err := os.ReadDir(dir)
	var names []string
	for _, entry := range entries {
		names = append(names, entry.Name())
	}
	return names, err
}
