package output

import (
	"context"
	"io"
	"path/filepath"
	"slices"

	"github.com/commtag/commtag/cmd/internal/job/paths"
	"github.com/commtag/commtag/formats"
	"github.com/commtag/commtag/graph"
	"github.com/commtag/commtag/internal/value/neo4jtypes"
)

// adminKind is the input of neo4j-admin database import. That takes two files, so
// the output is a folder, unless its name says that it is one file.
var adminKind = Kind{Name: "neo4j-admin", Summary: "a folder of nodes and relationships for neo4j-admin database import",
	whole: true, write: writeRelationshipsAlone}

// filesOf returns the files that an output stands for.
func filesOf(o *File) Files {
	if o.kind.Name != adminKind.Name || o.path == paths.Stream || formats.Ext(o.path) != "" && !paths.IsFolder(o.path) {
		return Files{o}
	}
	part := func(name, format string, write writeFunc) *File {
		return &File{path: filepath.Join(o.path, name), folder: o.path, kind: Kind{Name: format, whole: true, write: write}}
	}
	return Files{part("relationships.csv", "neo4j-admin", writeRelationships), part("nodes.csv", "neo4j-admin-nodes", writeGraph)}
}

// writeRelationships leaves out what the file of nodes holds, lest a warning call it lost.
func writeRelationships(ctx context.Context, w io.Writer, r *Result, opt formats.WriteOptions) ([]string, error) {
	whole := r.Document
	d := &graph.Document{Directed: whole.Directed, Edges: slices.Clone(whole.Edges)}
	for _, name := range []string{neo4jtypes.RelationshipTypes, neo4jtypes.CommonType} {
		if value, ok := whole.Attrs.Get(name); ok {
			d.Attrs.Set(name, value)
		}
	}
	number := make([]int, len(whole.Nodes)) // from 1
	for i := range d.Edges {
		for _, end := range []*int{&d.Edges[i].Source, &d.Edges[i].Target} {
			if number[*end] == 0 {
				d.Nodes = append(d.Nodes, graph.Node{Name: whole.Nodes[*end].Name})
				number[*end] = len(d.Nodes)
			}
			*end = number[*end] - 1
		}
	}
	return formats.WriteDocument(ctx, w, d, opt)
}

func writeRelationshipsAlone(ctx context.Context, w io.Writer, r *Result, opt formats.WriteOptions) ([]string, error) {
	warnings, err := writeGraph(ctx, w, r, opt)
	return append(warnings, "this holds only the relationships; name a folder to get the nodes as well"), err
}
