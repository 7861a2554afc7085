package report

import (
	"context"
	"math"

	"gonum.org/v1/gonum/spatial/r2"
)

// A layout places each drawn community on a disc of its own, and its nodes
// within that. Its unit is the room that one node needs around it.
type layout struct {
	*census
	discs []*body // by community; the radius includes the gap to the next disc
	nodes []body  // by node; nil unless nodes are drawn
}

const (
	aspect    = 1.6 // of the drawing
	fewStrong = 3   // the links of a community that shape the layout
)

func newLayout(ctx context.Context, c *census) *layout {
	l, drawn := &layout{census: c}, len(c.communities)
	if !c.drawsNodes() {
		drawn = min(drawn, maxDrawnCommunities)
	}
	for i := range drawn {
		l.discs = append(l.discs, &body{radius: l.radius(i)*1.12 + l.radius(drawn/2)*0.12})
	}
	l.placeDiscs(ctx)
	if c.drawsNodes() {
		l.nodes = make([]body, c.Graph.Order())
		for i := range drawn {
			l.placeNodes(ctx, i)
		}
	}
	return l
}

// radius returns that of a community as it is drawn.
func (l *layout) radius(i int) float64 { return 1.3 * math.Sqrt(float64(len(l.communities[i].nodes))) }

// strongLinks returns the few strongest links from community i to drawn ones.
func (l *layout) strongLinks(i int) (strong []link) {
	for _, k := range l.communities[i].links {
		if k.to < len(l.discs) && len(strong) < fewStrong {
			strong = append(strong, k)
		}
	}
	return strong
}

// placeDiscs lets the linked communities find their places, and lines up the others beneath.
func (l *layout) placeDiscs(ctx context.Context) {
	var linked, loose []*body
	area := 0.0
	for i, disc := range l.discs {
		for _, k := range l.strongLinks(i) {
			other := l.discs[k.to]
			disc.springs = append(disc.springs, spring{&other.at, float64(k.edges)})
			other.springs = append(other.springs, spring{&disc.at, float64(k.edges)})
		}
		area += 4 * disc.radius * disc.radius
	}
	for _, disc := range l.discs {
		if disc.springs != nil {
			linked = append(linked, disc)
		} else {
			loose = append(loose, disc)
		}
	}
	arrange(ctx, linked, math.Pow(aspect, 0.65))
	box := bounds(linked)
	width := max(box.Size().X, math.Sqrt(area*aspect))
	left, x, y, height := box.Center().X-width/2, 0.0, box.Max.Y, 0.0
	for _, disc := range loose {
		if x > 0 && x+2*disc.radius > width {
			x, y, height = 0, y+height, 0
		}
		height = max(height, 2*disc.radius)
		disc.at = r2.Vec{X: left + x + disc.radius, Y: y + height/2}
		x += 2 * disc.radius
	}
}

// placeNodes fills a disc. A node with edges to other communities is drawn towards them.
func (l *layout) placeNodes(ctx context.Context, i int) {
	center, room := l.discs[i].at, l.radius(i)-1
	var bodies []*body
	for _, v := range l.communities[i].nodes {
		b := &l.nodes[v]
		b.radius, bodies = 1, append(bodies, b)
		neighbors := l.Graph.Neighbors(int(v))
		const mostSprings = 60
		for k := 0; k < len(neighbors); k += 1 + len(neighbors)/mostSprings {
			w := neighbors[k]
			to := &l.nodes[w].at
			if j := int(l.of[w]); j != i {
				rim := r2.Scale(1.3*room, r2.Unit(r2.Sub(l.discs[j].at, center)))
				to = &rim
			}
			b.springs = append(b.springs, spring{to, 1})
		}
	}
	arrange(ctx, bodies, 1)
	roundOut(bodies)
	farthest := 1e-9
	for _, b := range bodies {
		farthest = max(farthest, r2.Norm(b.at))
	}
	for _, b := range bodies {
		b.at = r2.Add(center, r2.Scale(room/farthest, b.at))
	}
}

// roundOut centres the bodies, and widens an oblong cloud of them towards a circle.
func roundOut(bodies []*body) {
	middle := bounds(bodies).Center()
	var xx, xy, yy float64
	for _, b := range bodies {
		b.at = r2.Sub(b.at, middle)
		xx, xy, yy = xx+b.at.X*b.at.X, xy+b.at.X*b.at.Y, yy+b.at.Y*b.at.Y
	}
	// The adjugate of the covariance's square root makes the spread equal in all
	// directions. The term in the trace limits that, so that a chain stays one.
	s := math.Sqrt(max(0, xx*yy-xy*xy)) + 0.1*(xx+yy)
	for _, b := range bodies {
		b.at = r2.Vec{X: (yy+s)*b.at.X - xy*b.at.Y, Y: (xx+s)*b.at.Y - xy*b.at.X}
	}
}
