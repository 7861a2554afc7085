package formats_test

import (
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"strings"
	"syscall"
	"testing"

	"github.com/commtag/commtag/formats"
)

func TestOutputFollowsLinksAndKeepsPermissions(t *testing.T) {
	folder := t.TempDir()
	link, file := filepath.Join(folder, "link"), filepath.Join(folder, "file")
	mustSucceed(t, os.Symlink("file", link))
	mustSucceed(t, startOutput(t, link, "first").Commit())
	mustSucceed(t, os.Chmod(file, 0o662))
	mustSucceed(t, startOutput(t, link, "second").Commit())
	checkFile(t, file, "second", 2)
	if info, err := os.Stat(file); err != nil || info.Mode() != 0o662 {
		t.Errorf("got %v, %v", info, err)
	}
}

func TestOutputToAnOpenDescriptor(t *testing.T) {
	path := filepath.Join(t.TempDir(), "log")
	file, err := os.OpenFile(path, os.O_CREATE|os.O_WRONLY|os.O_APPEND, 0o600)
	mustSucceed(t, err)
	defer file.Close()
	fmt.Fprint(file, "before ")
	mustSucceed(t, startOutput(t, fmt.Sprint("/dev/fd/", file.Fd()), "table").Commit())
	fmt.Fprint(file, " after")
	checkFile(t, path, "before table after", 1)
}

func TestOutputToANamedPipe(t *testing.T) {
	path := filepath.Join(t.TempDir(), "pipe")
	mustSucceed(t, syscall.Mkfifo(path, 0o600))
	r, err := os.OpenFile(path, os.O_RDONLY|syscall.O_NONBLOCK, 0)
	mustSucceed(t, err)
	defer r.Close()
	mustSucceed(t, startOutput(t, path, "table").Commit())
	if got, err := io.ReadAll(r); string(got) != "table" {
		t.Errorf("got %q, %v", got, err)
	}
}

// A limit on the size of files fails a write as a full disk does.
func TestFailedWriteLeavesTheOldFile(t *testing.T) {
	path := filepath.Join(t.TempDir(), "net.csv")
	mustSucceed(t, os.WriteFile(path, []byte("old"), 0o600))
	out, err := formats.Create(path)
	mustSucceed(t, err)
	var usual syscall.Rlimit
	mustSucceed(t, syscall.Getrlimit(syscall.RLIMIT_FSIZE, &usual))
	mustSucceed(t, syscall.Setrlimit(syscall.RLIMIT_FSIZE, &syscall.Rlimit{Cur: 1 << 20, Max: usual.Max}))
	_, writeErr := out.Write(make([]byte, 2<<20))
	mustSucceed(t, syscall.Setrlimit(syscall.RLIMIT_FSIZE, &usual))
	if err := out.Commit(); writeErr == nil || !errors.Is(err, syscall.EFBIG) || !strings.Contains(err.Error(), path) {
		t.Errorf("writing gave %v, committing %v", writeErr, err)
	}
	checkFile(t, path, "old", 1)
}
