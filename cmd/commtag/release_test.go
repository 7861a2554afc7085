package main

import (
	"bytes"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"sync"
	"testing"
)

const releaseVersion = "v1.2.3-test"

var releaseDir string

// buildRelease builds the program as it is shipped, for the tests on large
// graphs, which the race detector would make ten times slower.
var buildRelease = sync.OnceValues(func() (path string, err error) {
	if releaseDir, err = os.MkdirTemp("", "commtag-release"); err != nil {
		return "", err
	}
	path = filepath.Join(releaseDir, "commtag.exe")
	out, err := exec.Command("go", "build", "-buildvcs=false", "-ldflags", "-X main.version="+releaseVersion, "-o", path).CombinedOutput()
	if err != nil {
		return "", fmt.Errorf("go build: %w\n%s", err, out)
	}
	return path, nil
})

func removeRelease() {
	if releaseDir != "" {
		os.RemoveAll(releaseDir)
	}
}

// commtag runs the release, which must succeed, and returns its standard output.
func commtag(t *testing.T, args ...string) []byte {
	t.Helper()
	program, err := buildRelease()
	if err != nil {
		t.Fatal(err)
	}
	var stderr bytes.Buffer
	cmd := exec.CommandContext(t.Context(), program, args...)
	cmd.Stderr = &stderr
	out, err := cmd.Output()
	if err != nil {
		t.Fatalf("commtag %s: %v\n%s", strings.Join(args, " "), err, &stderr)
	}
	return out
}

func TestVersionIsSetAtLinkTime(t *testing.T) {
	if got, want := string(commtag(t, "--version")), "commtag version "+releaseVersion+"\n"; got != want {
		t.Errorf("got %q, want %q", got, want)
	}
}
