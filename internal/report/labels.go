package report

import (
	"slices"
	"strconv"
	"unicode/utf8"

	"gonum.org/v1/gonum/spatial/r2"
)

// A label is a line of text, centred on its point.
type label struct {
	r2.Vec
	Text      string
	Size      float64
	Community int64
	IsID      bool   // it names the community, not a node
	Ink       string // set if it stands on a coloured fill
}

const letterWidth = 0.58 // of the font size, on average

func (l label) overlaps(m label) bool {
	width := func(l label) float64 { return letterWidth*l.Size*float64(utf8.RuneCountInString(l.Text)) + 2 }
	d := r2.Sub(l.Vec, m.Vec)
	return 2*max(d.X, -d.X) < width(l)+width(m) && 2*max(d.Y, -d.Y) < l.Size+m.Size+2
}

// writeLabels names the communities that are large enough to bear it, and then
// as many nodes as fit, the best connected first.
func (p *painter) writeLabels() {
	for _, g := range p.Groups {
		l := label{g.Disc.Vec, strconv.FormatInt(g.Chip.ID, 10), min(0.75*g.Disc.R, 15), g.Chip.ID, true, ink(g.Chip.Color)}
		if p.HasNodes {
			l.Y, l.Text, l.Ink = l.Y-g.Disc.R, "#"+l.Text, ""
		}
		if l.Size >= 7 && (!p.HasNodes || g.Disc.R >= 22) {
			p.place(l)
		}
	}
	const roomy, labelLength = 11, 18 // the least scale at which names fit between the nodes
	if !p.HasNodes || p.scale < roomy {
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
			l.Ink = ink(p.communities[p.of[d.Node]].color)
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
