package job

import (
	"context"
	"io"
	"path/filepath"

	"github.com/commtag/commtag/formats"
	"github.com/commtag/commtag/internal/report"
)

// pictureKinds show a result to a person.
var pictureKinds = menu{
	{name: "html", summary: "a report in one file", extensions: []string{".html", ".htm"}, write: showWith(report.WriteHTML)},
	{name: "svg", summary: "the report's drawing alone", extensions: []string{".svg"}, write: showWith(report.WriteSVG)},
}

func showWith(show func(context.Context, io.Writer, report.Input) error) writeFunc {
	return func(ctx context.Context, w io.Writer, r *result, _ formats.WriteOptions) ([]string, error) {
		s := r.summary
		in := report.Input{
			Title: placeText(s.Source), Method: "Found by " + s.method() + ".",
			Graph: r.graph, Tags: r.tags, Modularity: s.Modularity, Warnings: r.doubts,
		}
		if s.Source.Server == "" {
			// A report gets passed around, and the folder is nobody's business.
			in.Title = filepath.Base(inputName(s.Source.File))
		}
		if s.BridgeRule != noBridges {
			in.Method += " Bridge nodes by the " + s.BridgeRule + " rule."
		}
		if s.Stored != nil && s.DryRun {
			in.Method += " This was a dry run: nothing was stored."
		}
		if s.Changes != nil {
			in.Previous, in.Changes = r.previous, &s.Changes.Changes
		}
		return nil, show(ctx, w, in)
	}
}
