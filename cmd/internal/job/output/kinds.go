package output

import (
	"context"
	"io"
	"slices"
	"strings"

	"github.com/commtag/commtag/formats"
	"github.com/commtag/commtag/internal/collect/lists"
)

// A Kind is one sort of output.
type Kind struct {
	// Name is what --to calls it.
	Name       string
	Summary    string
	extensions []string
	// whole says that it needs Result.Document, which is built for nothing else.
	whole bool
	// nodeTable says that it can be a later run's previous result.
	nodeTable bool
	write     writeFunc
}

// Extension returns the usual extension, or "" for a kind that only --to selects.
func (k Kind) Extension() string {
	if len(k.extensions) == 0 {
		return ""
	}
	return k.extensions[0]
}

// A writeFunc writes r. The options' Format is the name of the kind.
type writeFunc func(ctx context.Context, w io.Writer, r *Result, opt formats.WriteOptions) (warnings []string, err error)

// A Menu is the kinds of output that a command offers.
type Menu []Kind

var (
	// Results are the outputs of a detection.
	Results = slices.Concat(tableKinds, graphFormats(true), pictureKinds)
	// Graphs are the outputs of convert and generate.
	Graphs = graphFormats(false)
)

// named finds a kind by its name or by one of its extensions, with or without the dot.
func (m Menu) named(name string) (Kind, bool) {
	name = strings.ToLower(strings.TrimPrefix(name, "."))
	if i := slices.IndexFunc(m, func(k Kind) bool { return k.Name == name }); i >= 0 {
		return m[i], true
	}
	return m.forExtension("." + name)
}

func (m Menu) forExtension(extension string) (Kind, bool) {
	if i := slices.IndexFunc(m, func(k Kind) bool { return slices.Contains(k.extensions, extension) }); i >= 0 {
		return m[i], true
	}
	return Kind{}, false
}

func (m Menu) names() []string {
	return lists.Map(m.public(), func(k Kind) string { return k.Name })
}

// usualExtensions lists the first extension of each kind.
func (m Menu) usualExtensions() string {
	extensions := lists.Map(m.public(), Kind.Extension)
	return strings.Join(slices.DeleteFunc(extensions, func(e string) bool { return e == "" }), ", ")
}
