package report

import (
	"fmt"
	"math"
	"slices"
	"unicode/utf8"

	"gonum.org/v1/gonum/spatial/r2"

	"github.com/commtag/commtag/cmd/internal/display"
)

// A label is a line of text, centred on its point.
type label struct {
	r2.Vec
	Text      string
	Size      float64
	Community int64
	Bold      bool
	Ink       string // set if it stands on a coloured fill
}

const letterWidth = 0.58 // of the font size, on average

func (l label) overlaps(m label) bool {
	width := func(l label) float64 { return letterWidth*l.Size*float64(utf8.RuneCountInString(l.Text)) + 2 }
	d := r2.Sub(l.Vec, m.Vec)
	return 2*max(d.X, -d.X) < width(l)+width(m) && 2*max(d.Y, -d.Y) < l.Size+m.Size+2
}

// describe says what a disc stands for.
func (c *census) describe(m *community) string {
	name := "A group of communities"
	switch {
	case m.bundle:
		name = display.Count(len(m.children), "smaller community")
	case m.listed:
		name = fmt.Sprint("Community ", m.ID)
	case m.main != nil:
		name = fmt.Sprint("A part of community ", m.main.ID)
	}
	return name + ": " + display.Count(m.Size, "node")
}

// labelDiscs writes on each disc as many of its best-connected members as fit, and its size.
func (p *painter) labelDiscs() {
	const mostNames, fewestLetters = 3, 5
	for i, g := range p.Groups {
		m, size := p.shown[i], min(max(g.Disc.R/4.5, 9), 16)
		var lines []string
		for _, v := range m.Top[:min(len(m.Top), mostNames)] {
			lines = append(lines, p.name(int32(v), cellLength))
		}
		if m.bundle {
			lines = []string{display.Number(len(m.children)) + " smaller"}
		}
		room := int(g.Disc.R / size) // in lines
		names := min(len(lines), max(room-1, 1))
		if lines = lines[:names]; room > names {
			lines = append(lines, display.Count(m.Size, "node"))
		}
		for k, text := range lines {
			y := 1.2 * size * (float64(k) - float64(len(lines)-1)/2)
			l := label{Vec: r2.Vec{X: g.Disc.X, Y: g.Disc.Y + y}, Size: size, Bold: k == 0, Ink: ink(g.Chip.Color)}
			if k > 0 {
				l.Size *= 0.85
			}
			letters := int(1.9 * math.Sqrt(g.Disc.R*g.Disc.R-y*y) / (letterWidth * l.Size))
			needed := utf8.RuneCountInString(text)
			if k < names {
				needed = min(needed, fewestLetters)
			}
			if room > 0 && letters >= needed {
				l.Text = shown(text, max(letters, 1))
				p.Groups[i].Labels = append(p.Groups[i].Labels, l)
			}
		}
	}
}

// labelNodes names the communities that are large enough to bear it, and then
// as many nodes as fit, the best connected first.
func (p *painter) labelNodes() {
	const roomy, labelLength = 11, 18 // the least scale at which names fit between the nodes
	for i, g := range p.Groups {
		l := label{Vec: r2.Vec{X: g.Disc.X, Y: g.Disc.Y - g.Disc.R}, Text: fmt.Sprint("#", g.Chip.ID), Size: 15, Community: g.Chip.ID, Bold: true}
		if p.scale < roomy { // the nodes bear no names
			l.Text, l.Size = l.Text+" "+p.name(int32(p.shown[i].Top[0]), labelLength), 13
		}
		if g.Disc.R >= 22 {
			p.place(l)
		}
	}
	if p.scale < roomy {
		return
	}
	var dots []dot
	for _, g := range p.Groups {
		dots = append(dots, g.Dots...)
	}
	slices.SortStableFunc(dots, func(a, b dot) int { return p.Graph.Degree(int(b.Node)) - p.Graph.Degree(int(a.Node)) })
	for _, d := range dots {
		l := label{Vec: d.Vec, Text: p.name(d.Node, labelLength), Size: min(max(0.4*p.scale, 9), 13), Community: p.Tags.Community[d.Node]}
		if float64(len(l.Text))*letterWidth*l.Size < 1.6*d.R {
			l.Ink = ink(p.chipOf(l.Community).Color)
			p.Labels = append(p.Labels, l)
			continue
		}
		for _, side := range []float64{1, -1} {
			if l.Y = d.Y + side*(d.R+0.65*l.Size); p.place(l) {
				break
			}
		}
	}
}

func (p *painter) place(l label) bool {
	if slices.ContainsFunc(p.Labels, l.overlaps) {
		return false
	}
	p.Labels = append(p.Labels, l)
	return true
}
