package job

import (
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"regexp"
)

// stream is the path of standard input and standard output.
const stream = "-"

func isRegular(path string) bool {
	info, err := os.Stat(path)
	return err == nil && info.Mode().IsRegular()
}

func isAbsent(path string) bool {
	_, err := os.Stat(path)
	return errors.Is(err, fs.ErrNotExist)
}

// checkInput finds a missing input without opening it, which would disturb a pipe.
func checkInput(path string) error {
	if path == "" || path == stream {
		return nil
	}
	info, err := os.Stat(path)
	if err == nil && info.IsDir() {
		err = errors.New("it is a folder")
	}
	switch {
	case err == nil:
		return nil
	case address.MatchString(path):
		return fmt.Errorf("%w; a Neo4j URI looks like neo4j://localhost:7687, and a file on the web must be downloaded first", cannotRead(path, err))
	default:
		return cannotRead(path, err)
	}
}

// address matches what was meant as a server rather than as a path.
var address = regexp.MustCompile(`://|:\d+/?$`)

func cannotRead(path string, err error) error {
	if inner, ok := errors.AsType[*fs.PathError](err); ok {
		err = inner.Err
	}
	return fmt.Errorf("cannot read %s: %w", path, err)
}

// overwrites reports whether writing output would change the file input, by
// whatever links or redirections of the standard streams they are the same.
func overwrites(output, input string) bool {
	out, in := statStream(output, os.Stdout), statStream(input, os.Stdin)
	return out != nil && in != nil && in.Mode().IsRegular() && os.SameFile(out, in)
}

func statStream(path string, standard *os.File) fs.FileInfo {
	stat := func() (fs.FileInfo, error) { return os.Stat(path) }
	if path == stream {
		stat = standard.Stat
	}
	info, _ := stat() // nil for a path that has no file
	return info
}

// samePath reports whether two paths lead to one file, which need not exist yet.
func samePath(a, b string) bool {
	if a == stream || b == stream {
		return a == b
	}
	if overwrites(a, b) {
		return true
	}
	return filepath.Base(a) == filepath.Base(b) && resolve(filepath.Dir(a)) == resolve(filepath.Dir(b))
}

// resolve spells a folder's path in one way, as far as the folder exists.
func resolve(dir string) string {
	if abs, err := filepath.Abs(dir); err == nil {
		dir = abs
	}
	if real, err := filepath.EvalSymlinks(dir); err == nil {
		dir = real
	}
	return dir
}
