package report

import (
	"slices"

	"gonum.org/v1/gonum/spatial/r2"
)

// palette is that of Okabe and Ito, which colour-blind readers can tell apart,
// less its black, and with a yellow that shows on white.
// Colour is never the only cue: each community has its own disc.
var palette = []string{"#0072b2", "#e69f00", "#009e73", "#cc79a7", "#56b4e9", "#d55e00", "#cfc11c"}

// ink returns the colour for text on a fill.
func ink(fill string) string {
	if slices.Contains([]string{palette[0], palette[2], palette[5]}, fill) {
		return "#fff"
	}
	return "#111"
}

// neutral is for bundles, and for nodes that are alone.
const neutral = "#a3abb5"

// fill returns m's colour, which is that of the nearest community above it that has one.
func (m *community) fill() string {
	for ; m != nil; m = m.parent {
		if m.color != "" {
			return m.color
		}
	}
	return neutral
}

// paint colours the communities that the drawing opens on. Those with one parent
// share a colour, unless that parent is most of the graph. Each such family takes
// the colour that is least in use near it.
func (l *layout) paint() {
	families, index := [][]int{}, map[*community]int{}
	for i, m := range l.shown {
		if m.bundle || m.isolated() {
			continue
		}
		if m.parent != nil && 10*m.parent.Size <= 7*l.Graph.Order() {
			m = m.parent
		}
		if _, ok := index[m]; !ok {
			index[m], families = len(families), append(families, nil)
		}
		families[index[m]] = append(families[index[m]], i)
	}
	var painted []int
	chosen := make([]int, len(l.shown))
	for _, family := range families {
		clash := make([]float64, len(palette))
		for _, i := range family {
			for _, j := range painted {
				a, b := l.discs[i], l.discs[j]
				nearness := (a.radius + b.radius) * (a.radius + b.radius) / r2.Norm2(r2.Sub(a.at, b.at))
				clash[chosen[j]] += nearness * nearness
			}
		}
		for _, i := range family {
			chosen[i] = max(0, slices.Index(clash, slices.Min(clash)))
			l.shown[i].color = palette[chosen[i]]
		}
		painted = append(painted, family...)
	}
}
