// Package report shows a result as a self-contained HTML page or an SVG picture.
//
// Both are the same for the same input, and stay small for any graph: past the
// limits below they show the communities level by level in place of the nodes, list
// the most important rows, and say what they left out.
package report

import (
	"context"
	"crypto/sha256"
	"embed"
	"encoding/base64"
	"html/template"
	"io"
	"strings"
	"sync"

	"github.com/commtag/commtag/algo/match"
	"github.com/commtag/commtag/cmd/internal/display"
	"github.com/commtag/commtag/graph"
)

// The limits keep the page under 5 MB.
const (
	maxDrawnNodes = 4000 // above this, communities are drawn in place of nodes
	maxDrawnEdges = 30_000
	maxDiscs      = 100       // in one view of a large graph
	maxViewBytes  = 1_500_000 // for all its views together
	maxRows       = 300       // in each table
	maxPageBytes  = 4_500_000 // the search index gets what the other parts leave
	minIndexBytes = 100_000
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
	Changes  *match.Changes
	Warnings []string
	// Threads is the most threads for finding the levels of a large graph. Zero means all cores.
	Threads int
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
	c, err := takeCensus(ctx, in)
	if err != nil {
		return err
	}
	d, _ := draw(ctx, c, c.root)
	if err := ctx.Err(); err != nil {
		return err
	}
	return templates().ExecuteTemplate(w, "drawing.tmpl", d)
}

// A page is what page.tmpl shows.
type page struct {
	Input
	Communities, Largest, Bridges int
	HasNodes                      bool

	Sizes     []bar
	Rows      []communityRow
	Bridging  []nodeRow
	Movements movements

	// These are made first, since the index gets the room that they leave.
	Header, Drawing, Views, Tables template.HTML
	Index                          index

	Style      template.CSS
	Script     template.JS
	ScriptHash string
}

// WriteHTML writes the report.
func WriteHTML(ctx context.Context, w io.Writer, in Input) error {
	c, err := takeCensus(ctx, in)
	if err != nil {
		return err
	}
	hash := sha256.Sum256([]byte(script))
	p := page{
		Input: in, Communities: len(c.communities), Bridges: c.bridges, HasNodes: c.drawsNodes(),
		Style: template.CSS(style), Script: template.JS(script), ScriptHash: base64.StdEncoding.EncodeToString(hash[:]),
	}
	if p.Title = shown(in.Title, 200); len(c.communities) > 0 {
		p.Largest = c.communities[0].Size
	}
	if p.Drawing, p.Views, err = c.drawViews(ctx); err != nil {
		return err
	}
	p.Sizes, p.Rows, p.Bridging, p.Movements = c.sizeBars(), c.communityRows(), c.bridgeRows(), c.movements()
	if p.Header, err = render("header", p); err != nil {
		return err
	}
	if p.Tables, err = render("tables", p); err != nil {
		return err
	}
	used := len(p.Header) + len(p.Drawing) + len(p.Views) + len(p.Tables)
	if p.Index, err = c.index(ctx, max(maxPageBytes-used, minIndexBytes)); err != nil {
		return err
	}
	return templates().ExecuteTemplate(w, "page.tmpl", p)
}

func render(name string, data any) (template.HTML, error) {
	var b strings.Builder
	err := templates().ExecuteTemplate(&b, name, data)
	return template.HTML(b.String()), err
}
