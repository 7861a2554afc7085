package report

import (
	"math"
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

// neutral is for communities that are not drawn, and for nodes that are alone.
const neutral = "#a3abb5"

// paint gives each drawn community, largest first, the colour that is least in use nearby.
func (l *layout) paint() {
	chosen := make([]int, len(l.discs))
	for i, disc := range l.discs {
		m := l.communities[i]
		if len(m.nodes) == 1 && m.outer == 0 {
			m.color = neutral
			continue
		}
		clash := make([]float64, len(palette))
		for j, other := range l.discs[:i] {
			nearness := (disc.radius + other.radius) / r2.Norm(r2.Sub(disc.at, other.at))
			clash[chosen[j]] += math.Pow(nearness, 4)
		}
		chosen[i] = max(0, slices.Index(clash, slices.Min(clash)))
		m.color = palette[chosen[i]]
	}
}
