package formats

import (
	"github.com/commtag/commtag/formats/internal/codec/nodelink"
	"github.com/commtag/commtag/formats/internal/sink"
	"github.com/commtag/commtag/formats/internal/syntax/jsonrows"
)

// jsonRows is the name of the format of tables in JSON.
const jsonRows = "json-rows"

// sniffJSONRows leaves out the graphs in JSON that are lists of records too. A row of
// edges is none of those, even with a column such as "directed" or "group".
func sniffJSONRows(head []byte) bool {
	first, ok := jsonrows.Sniff(head)
	has := func(name string) bool { _, found := first.Get(name); return found }
	isEdge := has("source") && has("target") || has("from") && has("to")
	return ok && (isEdge || !nodelink.Sniff(head) && !nodelink.SniffCytoscape(head))
}

func readJSONRows(src *source, s *sink.Sink, opt ReadOptions) error {
	src.isJSON = true
	return readAsText(src, s, opt)
}
