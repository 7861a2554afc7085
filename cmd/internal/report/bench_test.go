package report

import (
	"io"
	"testing"

	"github.com/commtag/commtag/graph/generate"
)

func BenchmarkWriteHTML(b *testing.B) {
	g, tags, err := generate.GN(b.Context(), generate.GNOptions{Groups: 2, Size: 700, Degree: 24, Mu: 0.1})
	if err != nil {
		b.Fatal(err)
	}
	b.ReportAllocs()
	for b.Loop() {
		if err := WriteHTML(b.Context(), io.Discard, Input{Graph: g, Tags: tags}); err != nil {
			b.Fatal(err)
		}
	}
}
