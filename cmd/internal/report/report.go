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
	"slices"
	"strings"
	"sync"

	"github.com/commtag/commtag/algo/match"
	"github.com/commtag/commtag/cmd/internal/display"
	"github.com/commtag/commtag/graph"
)

// The limits keep the page under 5 MB.
const (
	maxDrawnNodes       = 4000 // above this, communities are drawn in place of nodes
	maxDrawnEdges       = 30_000
	maxDiscs            = 100       // in one view of a large graph
	maxViewBytes        = 1_500_000 // for all its views together
	maxRows             = 300       // in each table
	maxPageBytes        = 4_600_000 // the index gets what the other parts leave, and the explanations what that leaves
	minIndexBytes       = 100_000
	minExplanationBytes = 250_000
)

// Input is a result to show.
type Input struct {
	Title string
	// Method says how the communities were found.
	Method     string
	Graph      *graph.Graph
	Tags       graph.Tags
	Modularity float64
	// Caption, if not nil, returns what to show for a node in place of its key.
	Caption func(v int) string
	// Keywords holds those of the result's communities. Described holds the attributes
	// that give those of the levels which the report finds itself. Both may be nil.
	Keywords  map[int64][]string
	Described map[string][]any
	// Groups and ShareParams are for the scores and the explanations; see [measure.ExplainOptions].
	Groups      []string
	ShareParams map[string]string
	// Previous holds each node's earlier community, and Flows and Changes the difference.
	// All are nil on a first run.
	Previous []int64
	Flows    []graph.Flow
	Changes  *match.Changes
	Warnings []string
	// Threads is the most threads to use. Zero means all cores.
	Threads int
}

var (
	//go:embed assets/*.tmpl
	templateFiles embed.FS
	//go:embed assets/page.css
	style string
	//go:embed assets/*.js
	scriptFiles embed.FS

	templates = sync.OnceValue(func() *template.Template {
		return template.Must(template.New("").Funcs(template.FuncMap{
			"number": display.Number[int], "count": display.Count[int], "percent": display.Percent, "score": display.Score,
			"px": px,
		}).ParseFS(templateFiles, "assets/*.tmpl"))
	})
)

// script joins the page's scripts, which share one scope. Only the last one starts anything.
func script() (string, error) {
	var b strings.Builder
	b.WriteString("\"use strict\";\n")
	for _, name := range []string{"data", "camera", "labels", "drawing", "lists", "search", "panel", "page"} {
		text, err := scriptFiles.ReadFile("assets/" + name + ".js")
		if err != nil {
			return "", err
		}
		b.Write(text)
	}
	return b.String(), nil
}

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
	Diagram   diagram

	// These are made first, since the index gets the room that they leave.
	Header, Drawing, Views, Tables template.HTML
	Index, Explanations            packed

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
	if err := c.score(ctx); err != nil {
		return err
	}
	code, err := script()
	if err != nil {
		return err
	}
	hash := sha256.Sum256([]byte(code))
	p := page{
		Input: in, Communities: len(c.communities), Bridges: c.bridges, HasNodes: c.drawsNodes(),
		Style: template.CSS(style), Script: template.JS(code), ScriptHash: base64.StdEncoding.EncodeToString(hash[:]),
	}
	p.Title = shown(in.Title, 200)
	if len(c.communities) > 0 {
		p.Largest = c.communities[0].Size
	}
	if p.Drawing, p.Views, err = c.drawViews(ctx); err != nil {
		return err
	}
	p.Sizes, p.Rows, p.Bridging = c.sizeBars(), c.communityRows(), c.bridgeRows()
	p.Movements, p.Diagram = c.movements(), c.diagram()
	if p.Header, err = render("header", p); err != nil {
		return err
	}
	if p.Tables, err = render("tables", p); err != nil {
		return err
	}
	room := maxPageBytes - len(p.Header) - len(p.Drawing) - len(p.Views) - len(p.Tables)
	nodes := c.byImportance(p.namedNodes())
	if p.Index, err = c.index(ctx, nodes, max(room-minExplanationBytes, minIndexBytes)); err != nil {
		return err
	}
	if p.Explanations, err = c.explanations(ctx, nodes[:p.Index.Nodes], room-len(p.Index.Data)); err != nil {
		return err
	}
	return templates().ExecuteTemplate(w, "page.tmpl", p)
}

// namedNodes returns those in the tables, on which a reader is likeliest to click, and then the neighbours of the bridges there.
func (p *page) namedNodes() (nodes []int32) {
	for _, row := range slices.Concat(p.Bridging, p.Movements.Nodes) {
		nodes = append(nodes, row.Member.Node)
	}
	for _, row := range p.Rows {
		for _, m := range row.Members {
			nodes = append(nodes, m.Node)
		}
	}
	const most = 20
	for _, row := range p.Bridging {
		neighbors := p.Graph.Neighbors(int(row.Member.Node))
		nodes = append(nodes, neighbors[:min(len(neighbors), most)]...)
	}
	return nodes
}

func render(name string, data any) (template.HTML, error) {
	var b strings.Builder
	err := templates().ExecuteTemplate(&b, name, data)
	return template.HTML(b.String()), err
}
