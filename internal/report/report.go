// Package report shows a result as a self-contained HTML page or an SVG picture.
//
// Both are the same for the same input, and stay small for any graph: past the
// limits below they show the most important part, and say what they left out.
package report

import (
	"bytes"
	"context"
	"crypto/sha256"
	"embed"
	"encoding/base64"
	"html/template"
	"io"
	"sync"

	"github.com/commtag/commtag/graph"
	"github.com/commtag/commtag/internal/display"
	"github.com/commtag/commtag/writeback"
)

// The limits keep the page under 5 MB.
const (
	maxDrawnNodes       = 4000 // above this, communities are drawn in place of nodes
	maxDrawnEdges       = 30_000
	maxDrawnCommunities = 300
	maxRows             = 300       // in each table
	maxPageBytes        = 4_500_000 // the search index gets what the other parts leave
	minIndexBytes       = 100_000
)

// Input is a result to show.
type Input struct {
	Title string
	// Method says how the communities were found.
	Method     string
	Graph      *graph.Graph
	Tags       graph.Tags
	Modularity float64
	// Previous holds each node's earlier community, and Changes the difference.
	// Both are nil on a first run.
	Previous []int64
	Changes  *writeback.Changes
	Warnings []string
}

var (
	//go:embed assets/*.tmpl
	templateFiles embed.FS
	//go:embed assets/page.css
	style string
	//go:embed assets/page.js
	script string

	templates = sync.OnceValue(func() *template.Template {
		return template.Must(template.New("").Funcs(template.FuncMap{
			"number": display.Number[int], "count": display.Count[int], "percent": display.Percent, "score": display.Score,
			"px": px,
		}).ParseFS(templateFiles, "assets/*.tmpl"))
	})
)

// WriteSVG writes the drawing alone.
func WriteSVG(ctx context.Context, w io.Writer, in Input) error {
	d := draw(ctx, takeCensus(ctx, in))
	if err := ctx.Err(); err != nil {
		return err
	}
	return templates().ExecuteTemplate(w, "drawing.tmpl", d)
}

// A page is what page.tmpl shows.
type page struct {
	Input
	Communities, Largest, Bridges int

	Drawing   *drawing
	Sizes     []bar
	Rows      []communityRow
	Bridging  []nodeRow
	Movements movements
	Index     index

	Style      template.CSS
	Script     template.JS
	ScriptHash string
}

// WriteHTML writes the report.
func WriteHTML(ctx context.Context, w io.Writer, in Input) error {
	c := takeCensus(ctx, in)
	hash := sha256.Sum256([]byte(script))
	p := page{
		Input: in, Communities: len(c.communities), Bridges: c.bridges,
		Style: template.CSS(style), Script: template.JS(script), ScriptHash: base64.StdEncoding.EncodeToString(hash[:]),
	}
	if len(c.communities) > 0 {
		p.Largest = len(c.communities[0].nodes)
	}
	p.Drawing = draw(ctx, c)
	p.Sizes, p.Rows, p.Bridging, p.Movements = c.sizeBars(), c.communityRows(), c.bridgeRows(), c.movements()
	var rest bytes.Buffer
	err := templates().ExecuteTemplate(&rest, "page.tmpl", p)
	if err != nil {
		return err
	}
	if p.Index, err = c.index(ctx, max(maxPageBytes-rest.Len(), minIndexBytes)); err != nil {
		return err
	}
	return templates().ExecuteTemplate(w, "page.tmpl", p)
}
