package formats_test

import (
	"io"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/commtag/commtag/formats"
)

func mustSucceed(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func startOutput(t *testing.T, path, text string) *formats.Output {
	t.Helper()
	out, err := formats.Create(path)
	mustSucceed(t, err)
	t.Cleanup(out.Abort)
	_, err = io.WriteString(out, text)
	mustSucceed(t, err)
	return out
}

// checkFile also checks that the folder has no more than the given number of entries.
func checkFile(t *testing.T, path, want string, entries int) {
	t.Helper()
	got, err := os.ReadFile(path)
	all, _ := os.ReadDir(filepath.Dir(path))
	if err != nil || string(got) != want || len(all) != entries {
		t.Errorf("got %q (%v) among %v, want %q among %d files", got, err, all, want, entries)
	}
}

func TestOutputIsWholeOrAbsent(t *testing.T) {
	path := filepath.Join(t.TempDir(), "net.csv")
	mustSucceed(t, startOutput(t, path, "old").Commit())
	checkFile(t, path, "old", 1)

	out := startOutput(t, path, "new")
	checkFile(t, path, "old", 2)
	out.Abort()
	checkFile(t, path, "old", 1)
	if out.Commit() == nil {
		t.Error("an aborted output was committed")
	}

	out = startOutput(t, path, "new")
	mustSucceed(t, out.Commit())
	out.Abort()
	checkFile(t, path, "new", 1)
}

func TestOutputIsCompressedByName(t *testing.T) {
	for name, signature := range map[string]string{"net.txt.GZ": "\x1f\x8b", "net.txt.zst": "\x28\xb5"} {
		path := filepath.Join(t.TempDir(), name)
		mustSucceed(t, startOutput(t, path, "1 2\n2 3\n").Commit())
		saved, _ := os.ReadFile(path)
		g, _, err := formats.ReadGraphFile(t.Context(), path, formats.ReadOptions{})
		if err != nil || g.Size() != 2 || !strings.HasPrefix(string(saved), signature) {
			t.Errorf("%s: got %q, %v", name, saved, err)
		}
	}
}

func TestUnwritableOutputFailsAtOnce(t *testing.T) {
	folder := t.TempDir()
	for path, want := range map[string]string{
		"":                                     "the name is empty",
		folder:                                 "it is a folder",
		filepath.Join(folder, "no", "net.csv"): "there is no folder",
		filepath.Join(folder, "net.csv.bz2"):   "use .gz or .zst",
	} {
		if _, err := formats.Create(path); err == nil || !strings.Contains(err.Error(), want) || !strings.Contains(err.Error(), path) {
			t.Errorf("%s: got %v, want %s", path, err, want)
		}
	}
}
