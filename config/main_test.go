package config

import (
	"errors"
	"os"
	"path/filepath"
	"reflect"
	"strings"
	"testing"

	"github.com/spf13/pflag"
)

func TestMain(m *testing.M) {
	for _, variable := range os.Environ() {
		if name, _, _ := strings.Cut(variable, "_"); name == "COMMTAG" || name == "NEO4J" {
			name, _, _ = strings.Cut(variable, "=")
			os.Unsetenv(name)
		}
	}
	os.Exit(m.Run())
}

// inFolder makes a fresh working directory with files, given as names and contents in turn.
func inFolder(t *testing.T, files ...string) {
	t.Helper()
	t.Chdir(t.TempDir())
	for i := 0; i < len(files); i += 2 {
		if err := errors.Join(os.MkdirAll(filepath.Dir(files[i]), 0o700), os.WriteFile(files[i], []byte(files[i+1]), 0o600)); err != nil {
			t.Fatal(err)
		}
	}
}

// setenv takes NAME=value items.
func setenv(t *testing.T, variables ...string) {
	for _, variable := range variables {
		name, value, _ := strings.Cut(variable, "=")
		t.Setenv(name, value)
	}
}

var (
	detectTopics = []Topic{Connection, Selection, Reading, Weighting, Detection, Tables, Guards, Outputs, Display}
	tagTopics    = append([]Topic{Writing}, detectTopics...)
)

func parsed(t *testing.T, topics []Topic, args ...string) *pflag.FlagSet {
	t.Helper()
	flags := pflag.NewFlagSet("test", pflag.ContinueOnError)
	AddFlags(flags, topics...)
	AddFlag(flags, "uri")
	if err := flags.Parse(args); err != nil {
		t.Fatal(err)
	}
	return flags
}

func mustLoad(t *testing.T, path string, args ...string) *File {
	t.Helper()
	file, err := Load(path, LoadOptions{Flags: parsed(t, append(tagTopics, Serving), args...)})
	if err != nil {
		t.Fatal(err)
	}
	return file
}

func equal(t *testing.T, what string, got, want any) {
	t.Helper()
	if !reflect.DeepEqual(got, want) {
		t.Errorf("%s:\n got %#v\nwant %#v", what, got, want)
	}
}

// wantProblems checks that err has just these problems, in any order, each given by its start.
func wantProblems(t *testing.T, err error, want ...string) {
	t.Helper()
	found, ok := errors.AsType[*Error](err)
	if !ok {
		t.Fatalf("got %v, want an *Error", err)
	}
	for _, start := range want {
		if !strings.Contains("\n"+strings.Join(found.Problems, "\n"), "\n"+start) {
			t.Errorf("no problem starts with %q", start)
		}
	}
	if t.Failed() || len(found.Problems) != len(want) {
		t.Errorf("want %d problems, got %v", len(want), err)
	}
}
