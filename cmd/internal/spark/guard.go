package spark

import (
	"context"
	"errors"
	"fmt"
	"path"
	"slices"
	"strings"

	"github.com/commtag/commtag/internal/parts"
	"github.com/commtag/commtag/internal/parts/footer"
)

var nodeColumns = []string{"node", "community", "bridge", "bridgeTo"}

// ownEntries are how the names begin that Spark, Databricks and the Finder leave in an output.
var ownEntries = []string{"part-", ".part-", "_SUCCESS", "._SUCCESS", "_committed", "_started", ".DS_Store"}

// checkOutput refuses a path that holds anything but an earlier output, since Spark deletes all of it.
// checkContent is given the folder if that has nothing but parts.
func (w *workspace) checkOutput(ctx context.Context, location string, checkContent func(*folder) error) error {
	f, err := w.list(ctx, location)
	if errors.Is(err, errAbsent) {
		return nil
	}
	if err == nil {
		err = f.checkEntries()
	}
	if err == nil && len(f.parts) > 0 {
		err = checkContent(f)
	}
	if err != nil {
		return fmt.Errorf("cannot write %s: %w; choose another name for the output, or delete what is there yourself", location, err)
	}
	return nil
}

func wouldDelete(what string) error {
	return fmt.Errorf("that would delete %s, which is no part of a node table", what)
}

func (f *folder) checkEntries() error {
	for _, file := range f.files {
		if file.Size > 0 {
			f.parts = append(f.parts, parts.Part{File: file})
		}
	}
	if f.isFile() {
		return nil
	}
	if len(f.files) == 0 && parts.Hidden(path.Base(f.path)) { // it may be a file, which Spark does not list under such a name
		return wouldDelete(f.locate("."))
	}
	// Unlike a listing, a pattern finds hidden entries too.
	foreign, err := f.matches(globEscapes.Replace(f.path) + "/{" + strings.Join(notBeginning(ownEntries), ",") + "}")
	if err != nil && !isColonFault(err) {
		return err
	}
	stray := slices.IndexFunc(f.files, func(file parts.File) bool {
		return !strings.HasPrefix(file.Path, "part-") || strings.Contains(file.Path, "/")
	})
	if !foreign && err == nil && stray < 0 {
		return nil
	}
	switch owner, err := parts.Owner(f); {
	case err != nil:
		return err
	case owner != "":
		return fmt.Errorf("that would delete %s", owner)
	case stray >= 0:
		return wouldDelete(f.locate(f.files[stray].Path))
	}
	return wouldDelete("a hidden entry or an empty folder in it")
}

// notBeginning returns patterns that together match every name which begins with none of the prefixes.
func notBeginning(prefixes []string) (patterns []string) {
	next := map[string]string{}
	for _, prefix := range prefixes {
		for i := range len(prefix) {
			next[prefix[:i]] += prefix[i : i+1]
		}
	}
	for start, letters := range next {
		patterns = append(patterns, start+"[^"+letters+"]*")
		if start != "" && start != "." {
			patterns = append(patterns, start)
		}
	}
	slices.Sort(patterns)
	return patterns
}

// checkNodeTable refuses parts with other columns than a node table's. A single file is from a local run, and may have more.
func (f *folder) checkNodeTable() error {
	check := func(file string, titles []string) error {
		more := slices.ContainsFunc(titles, func(title string) bool { return !slices.Contains(nodeColumns, title) })
		if slices.Contains(titles, "node") && slices.Contains(titles, "community") && (!more || f.isFile()) {
			return nil
		}
		return wouldDelete(f.locate(file))
	}
	if f.isParquet() {
		layouts, err := f.layouts()
		if err == nil {
			for _, l := range layouts {
				if err := check(l.Path, append(l.names(), l.tooNested...)); err != nil {
					return err
				}
			}
			return nil
		}
		if !errors.Is(err, footer.ErrNotParquet) { // else --to may have put text under this name
			return err
		}
	}
	return f.checkOpenings(func(o opening) error {
		return check(o.file, dialect{separator: separatorOf(o.line)}.split(o.line))
	})
}

func (f *folder) checkRecord() error {
	return f.checkOpenings(func(o opening) error {
		if !strings.HasPrefix(o.line, `{"version":`) {
			return wouldDelete(f.locate(o.file))
		}
		return nil
	})
}

func (f *folder) checkOpenings(check func(opening) error) error {
	view, err := f.textView()
	if err != nil {
		return err
	}
	openings, err := f.openings(view)
	if err != nil {
		return err
	}
	if len(openings) == 0 { // nothing but comments
		return wouldDelete(f.locate(f.parts[0].Path))
	}
	for _, o := range openings {
		if err := check(o); err != nil {
			return err
		}
	}
	return nil
}
