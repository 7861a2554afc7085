package formats

import (
	"github.com/commtag/commtag/formats/internal/codec/nodelink"
	"github.com/commtag/commtag/formats/internal/sink"
	"github.com/commtag/commtag/formats/internal/syntax/jsonrows"
)

// jsonRows is the name of the format of tables in JSON.
const jsonRows = "json-rows"

// sniffJSONRows leaves out the graphs in JSON that are lists of records too.
func sniffJSONRows(head []byte) bool {
	return jsonrows.Sniff(head) && !nodelink.Sniff(head) && !nodelink.SniffCytoscape(head)
}

func readJSONRows(src *source, s *sink.Sink, opt ReadOptions) error {
	src.isJSON = true
	return readAsText(src, s, opt)
}
