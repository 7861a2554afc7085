package spark

import (
	"context"
	"errors"
	"fmt"
	"maps"
	"net/url"
	"path"
	"slices"
	"strconv"
	"strings"

	"github.com/commtag/commtag/formats"
	"github.com/commtag/commtag/internal/collect/lists"
	"github.com/commtag/commtag/internal/parts"
	"github.com/commtag/commtag/internal/value/lazy"
)

var (
	errAbsent = errors.New("the cluster finds no such file or folder")
	errNoData = errors.New("it holds no data")
)

// A reading says which files a view shows, and how.
type reading struct {
	format   string
	paths    []string
	verbatim bool   // wildcards in the paths are not escaped
	schema   string // empty if the format has its own
}

func (r reading) relation() fields {
	paths := r.paths
	if !r.verbatim {
		paths = lists.Map(paths, globEscapes.Replace)
	}
	source := fields{"format": r.format, "paths": paths, "options": fields{"recursiveFileLookup": "true"}}
	if r.schema != "" {
		source["schema"] = r.schema
	}
	return fields{"read": fields{"dataSource": source}}
}

// view returns the name of a view with the given columns. SQL itself cannot read a list of files.
func (w *workspace) view(ctx context.Context, r reading, columns ...string) (string, error) {
	w.count++
	name := fmt.Sprint("v", w.count)
	expressions := lists.Map(columns, func(c string) fields { return fields{"expressionString": fields{"expression": c}} })
	relation := fields{"project": fields{"input": r.relation(), "expressions": expressions}}
	_, err := w.execute(ctx, fields{"command": fields{"createDataframeView": fields{"name": name, "input": relation}}})
	if classOf(err) == "PATH_NOT_FOUND" {
		return "", errAbsent
	}
	return name, err
}

// A folder is a parts.Folder on the cluster. It may also be one file, which is then its only part, ".".
type folder struct {
	ctx          context.Context
	w            *workspace
	server, path string // as in s3a://lake and /edges
	files        []parts.File
	parts        []parts.Part
	empty        []string // the files that are no parts, as they have no bytes
}

var serverOf = lazy.Regexp(`^\w[\w+.-]*:(//[^/]*)?`)

// list returns the folder with its files, or errAbsent.
func (w *workspace) list(ctx context.Context, location string) (f *folder, err error) {
	f = &folder{ctx: ctx, w: w, server: serverOf().FindString(location)}
	f.path = path.Clean("/" + location[len(f.server):])
	f.files, err = f.List(".")
	return f, err
}

// openFolder returns the folder with the parts of its table, of which there is at least one.
func (w *workspace) openFolder(ctx context.Context, location string) (*folder, error) {
	f, err := w.list(ctx, location)
	if err != nil {
		return nil, err
	}
	if !f.isFile() {
		f.parts, f.empty, err = parts.Select(f)
	} else if f.files[0].Size > 0 {
		f.parts = []parts.Part{{File: f.files[0]}}
	}
	if err == nil && len(f.parts) == 0 {
		return nil, errNoData
	}
	return f, err
}

func (f *folder) isFile() bool { return len(f.files) == 1 && f.files[0].Path == "." }

// isParquet goes by names, such as part-0.snappy.parquet.
func (f *folder) isParquet() bool {
	named := func(name string) bool { return formats.Ext(name) == ".parquet" || formats.Ext(name) == ".pq" }
	return named(f.path) || slices.ContainsFunc(f.parts, func(p parts.Part) bool { return named(p.Path) })
}

// locate returns the whole path of an entry.
func (f *folder) locate(entry string) string { return f.server + path.Join(f.path, entry) }

func (f *folder) locateAll(some []parts.Part) []string {
	return lists.Map(some, func(p parts.Part) string { return f.locate(p.Path) })
}

// below returns a path of Spark's listing, in which nothing is escaped, relative to one of the folder's own.
func (f *folder) below(within, listed string) string {
	rest := strings.TrimPrefix(listed[len(serverOf().FindString(listed)):], path.Join(f.path, within))
	return path.Clean("./" + rest)
}

// at puts the name of a part on its error.
func (f *folder) at(p parts.Part, err error) error {
	if err == nil || f.isFile() {
		return err
	}
	return fmt.Errorf("%s: %w", p.Path, err)
}

func (f *folder) Path() string { return f.path }

func (f *folder) List(within string) ([]parts.File, error) {
	if within == "." && f.files != nil {
		return slices.Clone(f.files), nil
	}
	// Given a streaming query's folder alone, Spark would list its log instead, with paths from before any move.
	twice := []string{f.locate(within), f.locate(within)}
	view, err := f.w.view(f.ctx, reading{format: "binaryFile", paths: twice}, "path", "length")
	if err != nil {
		return nil, err
	}
	rows, err := f.w.query(f.ctx, "SELECT path, string(length) FROM "+view+" WHERE length > 0")
	if err != nil {
		return nil, err
	}
	uris, err := f.w.inputFiles(f.ctx, fields{"read": fields{"namedTable": fields{"unparsedIdentifier": view}}}) // with the empty ones
	if err != nil {
		return nil, err
	}
	sizes := map[string]int64{}
	for _, uri := range uris {
		if plain, err := url.PathUnescape(uri); err == nil {
			sizes[f.below(within, plain)] = 0
		}
	}
	for _, row := range rows {
		sizes[f.below(within, row[0])], _ = strconv.ParseInt(row[1], 10, 64) // Spark wrote it from an integer
	}
	files := []parts.File{}
	for _, name := range slices.Sorted(maps.Keys(sizes)) {
		files = append(files, parts.File{Path: name, Size: sizes[name]})
	}
	return files, nil
}

// Committed leaves the log to Spark, which shows it to nobody, and looks for it before it expands wildcards.
func (f *folder) Committed(within string) ([]string, error) {
	return f.w.inputFiles(f.ctx, reading{format: "binaryFile", paths: []string{f.locate(within)}, verbatim: true}.relation())
}

// Has asks whether a pattern matches, since Spark leaves hidden entries out of every listing.
func (f *folder) Has(within string, names ...string) (bool, error) {
	base := path.Join(globEscapes.Replace(f.path), within)
	found, err := f.matches(base + "/{" + strings.Join(names, ",") + "}")
	if !isColonFault(err) {
		return found, err
	}
	if strings.Contains(within, "*") {
		return false, nil
	}
	// With a slash in each alternative, Hadoop asks for the names one by one and lists nothing.
	plain := slices.DeleteFunc(slices.Clone(names), func(name string) bool { return strings.Contains(name, "*") })
	if len(plain) == 0 {
		return false, nil
	}
	found, err = f.matches(base + "{/" + strings.Join(plain, ",/") + "}")
	if isColonFault(err) {
		return false, nil
	}
	return found, err
}

// isColonFault recognises Hadoop's failure to match a pattern in a folder where a name has a colon.
func isColonFault(err error) bool {
	failure, ok := errors.AsType[*clusterError](err)
	return ok && strings.Contains(failure.text, "URISyntaxException")
}

func (f *folder) matches(pattern string) (bool, error) {
	_, err := f.w.view(f.ctx, reading{format: "binaryFile", paths: []string{f.server + pattern}, verbatim: true}, "path")
	if errors.Is(err, errAbsent) {
		return false, nil
	}
	return err == nil, err
}

// sample returns the first lines of the first part.
func (f *folder) sample() ([]string, error) {
	view, err := f.w.view(f.ctx, reading{format: "text", paths: f.locateAll(f.parts[:1])}, "value")
	if err != nil {
		return nil, err
	}
	rows, err := f.w.query(f.ctx, fmt.Sprintf("SELECT value FROM %s LIMIT %d", view, sampleRows))
	return lists.Map(rows, func(row []string) string { return row[0] }), err
}
