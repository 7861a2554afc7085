package report

import (
	"context"
	"math"

	"gonum.org/v1/gonum/spatial/r2"
)

// A body is a disc in a force-directed layout: a community, or a node within one.
type body struct {
	at      r2.Vec
	radius  float64
	springs []spring
}

// A spring draws a body towards a point, which may be another body's.
type spring struct {
	to     *r2.Vec
	weight float64
}

// The bodies repel each other with the inverse of their distance, and gravity
// grows with it, so that without springs they fill an ellipse evenly.
const (
	repulsion = 0.22
	filling   = 0.45 // the share of that ellipse which they cover
	tension   = 0.3
)

// The steps that it takes for discs, nodes and the small circles within a disc to settle.
const discSteps, nodeSteps, previewSteps = 300, 150, 40

// spiral returns the i-th point of a sunflower's spiral, at a distance from the origin.
func spiral(i int, distance float64) r2.Vec {
	const goldenAngle = 2.399963229728653
	sin, cos := math.Sincos(goldenAngle * float64(i))
	return r2.Scale(distance, r2.Vec{X: cos, Y: sin})
}

// arrange lays the bodies out around the origin without overlaps, stretch times
// as wide as high. It uses no random numbers. The time is bounded: many bodies
// get fewer steps than asked for.
func arrange(ctx context.Context, bodies []*body, stretch float64, mostSteps int) {
	area := 0.0
	for i, b := range bodies {
		area += b.radius * b.radius
		b.at = spiral(i, math.Sqrt((area-bodies[0].radius*bodies[0].radius)/filling))
	}
	const pairBudget, fewestSteps = 100_000_000, 20
	steps := min(max(pairBudget/(1+len(bodies)*len(bodies)), fewestSteps), mostSteps)
	for step := 0; step < steps && ctx.Err() == nil; step++ {
		progress := float64(step) / float64(steps)
		heat := math.Max(0, 1-progress/0.9) // the last steps only undo overlaps
		for _, b := range bodies {
			b.attract(heat*heat, stretch)
		}
		// Early on the bodies may pass through each other, so that they can untangle.
		repel(bodies, heat*heat, progress > 0.3)
	}
}

func (b *body) attract(heat, stretch float64) {
	var pull r2.Vec
	total := 0.0
	for _, s := range b.springs {
		pull, total = r2.Add(pull, r2.Scale(s.weight, r2.Sub(*s.to, b.at))), total+s.weight
	}
	force := r2.Scale(-repulsion*filling, r2.Vec{X: b.at.X / stretch, Y: b.at.Y * stretch})
	if total > 0 {
		force = r2.Add(force, r2.Scale(tension/total, pull))
	}
	b.at = r2.Add(b.at, r2.Scale(heat, force))
}

func repel(bodies []*body, heat float64, solid bool) {
	for i, a := range bodies {
		for _, b := range bodies[:i] {
			d, reach := r2.Sub(b.at, a.at), a.radius+b.radius
			square, massA, massB := r2.Norm2(d), a.radius*a.radius, b.radius*b.radius
			if square < 1e-12 {
				d, square = r2.Vec{X: 1e-6}, 1e-12
			}
			push := heat * repulsion / max(square, reach*reach/4)
			if solid && square < reach*reach {
				push += (reach/math.Sqrt(square) - 1) / (massA + massB)
			}
			a.at, b.at = r2.Sub(a.at, r2.Scale(push*massB, d)), r2.Add(b.at, r2.Scale(push*massA, d))
		}
	}
}

// bounds returns the box around the bodies.
func bounds(bodies []*body) (box r2.Box) {
	for i, b := range bodies {
		if i == 0 {
			box = r2.Box{Min: b.at, Max: b.at}
		}
		box.Min = r2.Vec{X: min(box.Min.X, b.at.X-b.radius), Y: min(box.Min.Y, b.at.Y-b.radius)}
		box.Max = r2.Vec{X: max(box.Max.X, b.at.X+b.radius), Y: max(box.Max.Y, b.at.Y+b.radius)}
	}
	return box
}
