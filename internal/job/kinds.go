package job

import (
	"context"
	"io"
	"slices"
	"strings"

	"github.com/commtag/commtag/formats"
)

// A kind is one sort of output.
type kind struct {
	// name is what --to calls it.
	name       string
	summary    string
	extensions []string
	// whole says that it needs result.document, which is built for nothing else.
	whole bool
	write writeFunc
}

// A writeFunc writes r. The options' Format is the name of the kind.
type writeFunc func(ctx context.Context, w io.Writer, r *result, opt formats.WriteOptions) (warnings []string, err error)

// A menu is the kinds of output that a command offers.
type menu []kind

var (
	// tableKinds hold the tags alone.
	tableKinds = menu{
		{name: "csv", summary: "the node table, with commas", extensions: []string{".csv"}, write: writeTable},
		{name: "tsv", summary: "the node table, with tabs", extensions: []string{".tsv", ".tab"}, write: writeTable},
		{name: "clu", summary: "a Pajek partition", extensions: []string{".clu"}, write: writePartition},
	}
	// resultKinds are the outputs of a detection.
	resultKinds = slices.Concat(tableKinds, graphFormats(true), pictureKinds)
	// graphKinds are the outputs of convert and generate.
	graphKinds = graphFormats(false)
)

func graphFormats(needNodeAttrs bool) menu {
	var kinds menu
	for _, f := range formats.Formats() {
		if f.NodeAttrs || !needNodeAttrs {
			kinds = append(kinds, kind{name: f.Name, summary: f.Summary, extensions: f.Extensions, whole: true, write: writeGraph})
		}
	}
	return kinds
}

func writeTable(ctx context.Context, w io.Writer, r *result, opt formats.WriteOptions) ([]string, error) {
	return formats.WriteTable(ctx, w, r.graph, &r.tags, opt)
}

func writePartition(ctx context.Context, w io.Writer, r *result, _ formats.WriteOptions) ([]string, error) {
	return nil, formats.WritePartition(ctx, w, r.tags.Community, r.order)
}

func writeGraph(ctx context.Context, w io.Writer, r *result, opt formats.WriteOptions) ([]string, error) {
	return formats.WriteDocument(ctx, w, r.document, opt)
}

// named finds a kind by its name or by one of its extensions, with or without the dot.
func (m menu) named(name string) (kind, bool) {
	name = strings.ToLower(strings.TrimPrefix(name, "."))
	if i := slices.IndexFunc(m, func(k kind) bool { return k.name == name }); i >= 0 {
		return m[i], true
	}
	return m.forExtension("." + name)
}

func (m menu) forExtension(extension string) (kind, bool) {
	if i := slices.IndexFunc(m, func(k kind) bool { return slices.Contains(k.extensions, extension) }); i >= 0 {
		return m[i], true
	}
	return kind{}, false
}

func (m menu) names() []string {
	var names []string
	for _, k := range m {
		names = append(names, k.name)
	}
	return names
}

// usualExtensions lists the first extension of each kind.
func (m menu) usualExtensions() string {
	var extensions []string
	for _, k := range m {
		extensions = append(extensions, k.extensions[:min(1, len(k.extensions))]...)
	}
	return strings.Join(extensions, ", ")
}
