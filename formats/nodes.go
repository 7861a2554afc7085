package formats

import (
	"io"

	"github.com/commtag/commtag/formats/internal/codec/edgelist"
	"github.com/commtag/commtag/formats/internal/codec/neo4jcsv"
	"github.com/commtag/commtag/formats/internal/ident"
	"github.com/commtag/commtag/formats/internal/sink"
	"github.com/commtag/commtag/formats/internal/syntax/rows"
)

// addNodeTables reads ReadOptions.Nodes. They come after the edges, whose ends show
// which column holds the nodes' ids.
func addNodeTables(tables []*source, s *sink.Sink, opt ReadOptions) error {
	for _, src := range tables {
		if err := readNodes(src, s, opt); err != nil {
			return place(src.ctx, src.name, err)
		}
	}
	if len(tables) > 0 {
		ident.WarnOfUndeclared(s)
	}
	return nil
}

func readNodes(src *source, s *sink.Sink, opt ReadOptions) error {
	text := textOptions(opt)
	text.Header, text.NoHeader = false, false // They speak of the edges.
	err := src.withText(text.Options, nodeSheet, func(r io.Reader, o rows.Options) error {
		if text.Options = o; src.format == "" && neo4jcsv.SniffNodes(src.head) {
			return neo4jcsv.Read([]neo4jcsv.File{{Text: r}}, s, neo4jOptions(opt))
		}
		return edgelist.ReadNodes(r, s, src.name, text)
	})
	if err != nil {
		return err
	}
	warnings, err := src.finish()
	for _, warning := range warnings {
		s.Warn(warning)
	}
	return err
}
