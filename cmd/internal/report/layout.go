package report

import (
	"context"
	"math"
	"slices"

	"gonum.org/v1/gonum/spatial/r2"
)

// A layout places some communities, each on a disc of its own. Its unit is the
// room that one node needs around it.
type layout struct {
	*census
	shown []*community
	links [][]link // by disc, the few that shape the layout
	discs []*body  // the radius includes the gap to the next disc
	least float64  // the radius below which a disc would be lost
}

const (
	aspect    = 1.6 // of the drawing
	fewStrong = 3   // the links of a community that shape the layout
)

// newLayout lays out the children of a community.
func newLayout(ctx context.Context, c *census, parent *community) *layout {
	l := &layout{census: c, shown: parent.children}
	if !c.drawsNodes() {
		l.shown, l.least = parent.discs(), math.Sqrt(float64(parent.Size))/50
	}
	l.links = c.linksAmong(l.shown, len(l.shown), fewStrong)
	for i := range l.shown {
		l.discs = append(l.discs, &body{radius: l.radius(i)*1.12 + l.radius(len(l.shown)/2)*0.12})
	}
	l.placeDiscs(ctx)
	return l
}

// radius returns that of a community as it is drawn.
func (l *layout) radius(i int) float64 { return max(1.3*math.Sqrt(float64(l.shown[i].Size)), l.least) }

// placeDiscs lets the linked communities find their places. Where the nodes are
// drawn, it lines up the others beneath.
func (l *layout) placeDiscs(ctx context.Context) {
	var linked, loose []*body
	area := 0.0
	for i, disc := range l.discs {
		for _, k := range l.links[i] {
			other, weight := l.discs[k.to], float64(k.edges)
			if parent := l.shown[i].parent; parent != nil && parent == l.shown[k.to].parent {
				weight *= 4 // keeps a colour in one place
			}
			disc.springs = append(disc.springs, spring{&other.at, weight})
			other.springs = append(other.springs, spring{&disc.at, weight})
		}
		area += 4 * disc.radius * disc.radius
	}
	for _, disc := range l.discs {
		if disc.springs == nil && !l.drawsNodes() {
			disc.springs = []spring{{&r2.Vec{}, 1}}
		}
		if disc.springs != nil {
			linked = append(linked, disc)
		} else {
			loose = append(loose, disc)
		}
	}
	stretch := math.Pow(aspect, 0.85)
	if l.drawsNodes() { // the rows beneath and the names take some of the width
		stretch = math.Pow(aspect, 0.65)
	}
	arrange(ctx, linked, stretch, discSteps)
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

// placeNodes returns the place of each node, within the disc of its community.
func (l *layout) placeNodes(ctx context.Context) []body {
	nodes, disc := make([]body, l.Graph.Order()), make([]int, l.Graph.Order())
	for i, m := range l.shown {
		for _, v := range m.nodes {
			disc[v] = i
		}
	}
	rims := make([]r2.Vec, len(l.shown))
	for i, m := range l.shown {
		center, room := l.discs[i].at, l.radius(i)-1
		var bodies []*body
		for _, v := range m.nodes {
			b, neighbors := &nodes[v], l.Graph.Neighbors(int(v))
			b.radius, bodies = 1, append(bodies, b)
			const mostSprings = 24
			for k := 0; k < len(neighbors); k += 1 + len(neighbors)/mostSprings {
				to := &nodes[neighbors[k]].at
				// A node with edges to other communities is drawn towards them.
				if j := disc[neighbors[k]]; j != i {
					rims[j] = r2.Scale(1.3*room, r2.Unit(r2.Sub(l.discs[j].at, center)))
					to = &rims[j]
				}
				b.springs = append(b.springs, spring{to, 1})
			}
		}
		slices.SortStableFunc(bodies, func(a, b *body) int { return len(b.springs) - len(a.springs) })
		fillDisc(ctx, bodies, room)
		for _, b := range bodies {
			b.at = r2.Add(center, b.at)
		}
	}
	return nodes
}

// fillDisc lays out equal bodies within a radius of the origin.
func fillDisc(ctx context.Context, bodies []*body, radius float64) {
	const mostForForces = 100 // whose time grows with the square
	if len(bodies) > mostForForces {
		spreadEvenly(bodies, radius)
		return
	}
	arrange(ctx, bodies, 1, nodeSteps)
	roundOut(bodies)
	farthest := 1e-9
	for _, b := range bodies {
		farthest = max(farthest, r2.Norm(b.at))
	}
	for _, b := range bodies {
		b.at = r2.Scale(radius/farthest, b.at)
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
