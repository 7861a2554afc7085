package parts

import (
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path"
	"path/filepath"
	"strings"
)

// Local is a Folder on this machine.
type Local string

// Path is that of Folder.
func (l Local) Path() string {
	absolute, _ := filepath.Abs(string(l)) // without one, no folder above is looked at
	return filepath.ToSlash(absolute)
}

// Has is that of Folder.
func (l Local) Has(folder string, names ...string) (bool, error) {
	plain, wild := folder, "."
	if i := strings.Index(folder, "*"); i >= 0 {
		plain, wild = folder[:i], folder[i:]
	}
	for _, name := range names {
		if found, err := fs.Glob(os.DirFS(filepath.Join(string(l), plain)), path.Join(wild, name)); err != nil || found != nil {
			return found != nil, err
		}
	}
	return false, nil
}

// List is that of Folder. It stops at a file in a subfolder that is no partition, since Select refuses that.
func (l Local) List(folder string) (files []File, err error) {
	var walk func(within string, stray bool) error
	walk = func(within string, stray bool) error {
		entries, err := os.ReadDir(filepath.Join(string(l), folder, within))
		if err != nil {
			return err
		}
		for _, entry := range entries {
			if Hidden(entry.Name()) {
				continue
			}
			name := path.Join(within, entry.Name())
			info, err := os.Stat(filepath.Join(string(l), folder, name)) // which fails in a circle of links
			switch {
			case err != nil:
				err = fmt.Errorf("cannot open %s within it: %w", name, errors.Unwrap(err))
			case info.IsDir():
				err = walk(name, stray || !isPartition(entry.Name()))
			case !info.Mode().IsRegular():
				err = fmt.Errorf("it is a folder, and %q within it is no regular file", name)
			default:
				files = append(files, File{name, info.Size()})
				if stray && info.Size() > 0 {
					err = fs.SkipAll
				}
			}
			if err != nil {
				return err
			}
		}
		return nil
	}
	if err := walk(".", false); err != nil && !errors.Is(err, fs.SkipAll) {
		return nil, err
	}
	return files, nil
}

// IsTable tells a file or a folder of Parquet from a folder that happens to have an attribute's name.
func IsTable(name string) bool {
	info, err := os.Stat(name)
	if err != nil {
		return false
	}
	if !info.IsDir() || filepath.Ext(name) == ".parquet" {
		return true
	}
	found, _, _ := Select(Local(name)) // a folder that is refused has none
	return len(found) > 0 && path.Ext(found[0].Path) == ".parquet"
}
