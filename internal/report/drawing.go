package report

import (
	"context"
	"fmt"
	"math"
	"strconv"
	"strings"

	"gonum.org/v1/gonum/spatial/r2"

	"github.com/commtag/commtag/internal/display"
)

// A drawing is what drawing.tmpl shows, in pixels.
type drawing struct {
	Title         string
	Width, Height float64
	HasNodes      bool
	Groups        []group
	Lines         []line // between communities
	EdgeWidth     float64
	EdgeOpacity   float64
	Labels        []label
	Caption       []label
}

// A group is a community.
type group struct {
	Chip  chip
	Disc  circle
	Edges string // the path of those inside it
	Dots  []dot
}

type circle struct {
	r2.Vec
	R     float64
	Title string
}

// A dot is a node. A bridge node is drawn as a diamond, by the path in Diamond.
type dot struct {
	circle
	Node    int32
	Diamond string
}

// Outline returns the width of a diamond's outline.
func (d dot) Outline() float64 { return max(0.7, d.R/7) }

type line struct {
	Path  string
	Width float64
}

const (
	pictureWidth, pictureHeight = 1120.0, 700.0
	margin                      = 24.0
	maxScale                    = 42.0 // pixels for each unit of the layout
)

// A painter turns a layout into a drawing.
type painter struct {
	*layout
	drawing
	scale  float64
	offset r2.Vec
}

func draw(ctx context.Context, c *census) *drawing {
	p := &painter{layout: newLayout(ctx, c)}
	p.paint()
	box := bounds(p.discs)
	p.scale = min(maxScale, (pictureWidth-2*margin)/box.Size().X, (pictureHeight-2*margin)/box.Size().Y)
	p.drawing = drawing{Title: shown(c.Title, 200), Width: pictureWidth, Height: box.Size().Y*p.scale + 2*margin, HasNodes: c.drawsNodes()}
	p.offset = r2.Sub(r2.Vec{X: p.Width / 2, Y: p.Height / 2}, r2.Scale(p.scale, box.Center()))

	for i, disc := range p.discs {
		m := c.communities[i]
		title := fmt.Sprintf("Community %d: %s", m.id, display.Count(len(m.nodes), "node"))
		p.Groups = append(p.Groups, group{Chip: m.chip(), Disc: circle{p.pixel(disc.at), p.radius(i) * p.scale, title}})
	}
	var caption []string
	if p.HasNodes {
		p.drawNodes()
		caption = p.drawEdges()
	} else {
		caption = p.drawLinks()
	}
	p.writeLabels()
	for _, text := range caption {
		p.Caption = append(p.Caption, label{Vec: r2.Vec{X: p.Width / 2, Y: p.Height}, Text: text})
		p.Height += 20
	}
	return &p.drawing
}

func (p *painter) pixel(at r2.Vec) r2.Vec { return r2.Add(p.offset, r2.Scale(p.scale, at)) }

// dotSize returns the least radius of a node. With more room, more of it goes to the edges and names.
func (p *painter) dotSize() float64 { return min(0.48*p.scale, 2+0.2*p.scale) }

// drawNodes sizes each node by its degree.
func (p *painter) drawNodes() {
	most := 1
	for v := range p.nodes {
		most = max(most, p.Graph.Degree(v))
	}
	for i, m := range p.communities {
		for _, v := range m.nodes {
			size := p.dotSize() * (1 + 0.6*math.Sqrt(float64(p.Graph.Degree(int(v)))/float64(most)))
			d := dot{circle: circle{p.pixel(p.nodes[v].at), size, p.name(v, cellLength)}, Node: v}
			if p.Tags.Bridge[v] {
				r := px(1.3 * size)
				d.Diamond = fmt.Sprintf("M%s %sm0-%[3]sl%[3]s %[3]s-%[3]s %[3]s-%[3]s-%[3]sz", px(d.X), px(d.Y), r)
			}
			p.Groups[i].Dots = append(p.Groups[i].Dots, d)
		}
	}
}

// drawEdges draws the edges, or an even sample of them, and returns the caption.
func (p *painter) drawEdges() []string {
	m := p.Graph.Size()
	stride, seen, drawn, between := 1+(m-1)/maxDrawnEdges, 0, 0, 0
	paths := make([]strings.Builder, len(p.Groups)+1) // the last is for edges between communities
	for v := range p.nodes {
		for _, w := range p.Graph.Neighbors(v) {
			if int(w) < v {
				continue
			}
			if seen++; seen%stride == 0 {
				path := &paths[len(p.Groups)]
				if p.of[v] == p.of[w] {
					path = &paths[p.of[v]]
				} else {
					between++
				}
				path.WriteString(segment(p.pixel(p.nodes[v].at), p.pixel(p.nodes[w].at)))
				drawn++
			}
		}
	}
	for i := range p.Groups {
		p.Groups[i].Edges = paths[i].String()
	}
	p.EdgeWidth = min(max(p.scale/22, 0.4), 1.4)
	p.EdgeOpacity = min(max(6/math.Sqrt(float64(between+1)), 0.08), 0.6)
	p.Lines = []line{{paths[len(p.Groups)].String(), p.EdgeWidth}}

	caption := []string{fmt.Sprintf("%s in %s, each on its own disc.", display.Count(len(p.nodes), "node"), display.Count(len(p.Groups), "community"))}
	if p.bridges > 0 {
		caption[0] += " Outlined diamonds are bridge nodes (" + display.Number(p.bridges) + ")."
	}
	if drawn < m {
		caption = append(caption, fmt.Sprintf("Left out: all but %s of the %s.", display.Number(drawn), display.Count(m, "edge")))
	}
	return caption
}

// drawLinks draws each community's strongest links, and returns the caption.
func (p *painter) drawLinks() []string {
	most, nodes, done := 1, 0, map[[2]int]bool{}
	for i := range p.discs {
		nodes += len(p.communities[i].nodes)
		for _, k := range p.strongLinks(i) {
			most = max(most, k.edges)
		}
	}
	for i, g := range p.Groups {
		for _, k := range p.strongLinks(i) {
			if pair := [2]int{min(i, k.to), max(i, k.to)}; !done[pair] {
				done[pair] = true
				p.Lines = append(p.Lines, line{segment(g.Disc.Vec, p.Groups[k.to].Disc.Vec), 0.3 + 5*math.Pow(float64(k.edges)/float64(most), 0.7)})
			}
		}
	}
	p.EdgeOpacity = 0.45
	left := fmt.Sprintf("Left out: individual nodes, and all but the %d strongest links of each community", fewStrong)
	if rest := len(p.communities) - len(p.discs); rest > 0 {
		left += fmt.Sprintf("; and %s, with %s of the nodes", display.Count(rest, "smaller community"), display.Percent(p.Graph.Order()-nodes, p.Graph.Order()))
	}
	return []string{"Each disc is a community, with an area for its size. A line's width stands for the edges between two of them.", left + "."}
}

func segment(a, b r2.Vec) string {
	return "M" + px(a.X) + " " + px(a.Y) + " " + px(b.X) + " " + px(b.Y)
}

// px spells a length to a tenth of a pixel.
func px(x float64) string { return strconv.FormatFloat(math.Round(10*x)/10, 'f', -1, 64) }
