package xmlgraph

import (
	"strings"
	"testing"

	"github.com/commtag/commtag/formats/internal/sink"
	"github.com/commtag/commtag/formats/internal/syntax/xmlscan"
)

func TestDefaultsAreLimited(t *testing.T) {
	p := Parser{Scanner: &xmlscan.Scanner{}, Sink: sink.New(t.Context(), sink.Options{}), implied: 10_000_000}
	p.AddDefault(OfEdge, "weight", sink.Int(1))
	if err := p.ApplyDefaults(sink.NextEdge); err == nil || !strings.Contains(err.Error(), "plus ten million") {
		t.Errorf("got %v", err)
	}
}
