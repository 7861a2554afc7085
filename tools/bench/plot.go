package main

import (
	"fmt"
	"image/color"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/plotter"
	"gonum.org/v1/plot/vg"

	"github.com/commtag/commtag/tools/internal/must"
)

// A bar is one program's time and quality.
type bar struct {
	name      string
	time, nmi float64
}

// Blue and orange, which colour-blind readers can tell apart.
var (
	ourColor  = color.RGBA{R: 0x00, G: 0x72, B: 0xb2, A: 0xff}
	peerColor = color.RGBA{R: 0xe6, G: 0x9f, B: 0x00, A: 0xff}
)

// plotTimes draws the peer's bar above ours.
func plotTimes(path, title string, peer bar, ours []bar) {
	p := plot.New()
	p.Title.Text, p.Title.Padding = title, vg.Points(8)
	p.X.Label.Text = "seconds to detect communities (shorter is better)"

	bars := append([]bar{peer}, ours...)
	names := make([]string, len(bars))
	var notes plotter.XYLabels
	for i, b := range bars {
		y := len(bars) - 1 - i
		chart := must.Get(plotter.NewBarChart(plotter.Values{b.time}, vg.Points(18)))
		chart.Horizontal, chart.XMin, chart.Color, chart.LineStyle.Width = true, float64(y), ourColor, 0
		if i == 0 {
			chart.Color = peerColor
		}
		p.Add(chart)
		names[y] = b.name
		notes.XYs = append(notes.XYs, plotter.XY{X: b.time, Y: float64(y)})
		notes.Labels = append(notes.Labels, fmt.Sprintf("%s, NMI %s", seconds(b.time), score(b.nmi)))
	}
	labels := must.Get(plotter.NewLabels(notes))
	labels.Offset = vg.Point{X: 5, Y: -3}
	p.Add(labels)
	p.NominalY(names...)
	p.X.Max *= 1.3 // room for the longest bar's label
	must.Do(p.Save(18*vg.Centimeter, 8*vg.Centimeter, path))
}
