package main

import (
	"bytes"
	"image/color"
	"math"
	"os"
	"path/filepath"
	"regexp"
	"strconv"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/font"
	"gonum.org/v1/plot/plotter"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
	"gonum.org/v1/plot/vg/vgsvg"

	"github.com/commtag/commtag/tools/internal/must"
)

// A figure is a grid of line plots with one legend.
type figure struct {
	file, caption string
	x, y          string   // the labels of the axes
	logarithmic   bool     // on both axes; otherwise y is a score from 0 to 1
	lines         []string // the curves to draw in each panel
	panels        []*panel
}

type panel struct {
	title  string
	curves map[string]plotter.XYs
}

func newPanel(title string) *panel { return &panel{title, map[string]plotter.XYs{}} }

func (p *panel) add(curve string, x, y float64) {
	p.curves[curve] = append(p.curves[curve], plotter.XY{X: x, Y: y})
}

// palette is Okabe and Ito's for colour-blind readers, without its yellow,
// which is faint on white.
var palette = []color.Color{
	color.Black,
	color.RGBA{0xd5, 0x5e, 0x00, 0xff},
	color.RGBA{0x00, 0x72, 0xb2, 0xff},
	color.RGBA{0x00, 0x9e, 0x73, 0xff},
	color.RGBA{0xe6, 0x9f, 0x00, 0xff},
	color.RGBA{0xcc, 0x79, 0xa7, 0xff},
	color.RGBA{0x56, 0xb4, 0xe9, 0xff},
}

// lineStyle varies the dashes too, so that colour is never the only cue.
func lineStyle(i int) draw.LineStyle {
	dashes := [][]vg.Length{nil, {6, 2}, {1.5, 1.5}, {6, 2, 1.5, 2}}
	return draw.LineStyle{Color: palette[i%len(palette)], Width: 1.5, Dashes: dashes[i%len(dashes)]}
}

func sans(size vg.Length) font.Font {
	return font.Font{Typeface: "Liberation", Variant: "Sans", Size: size}
}

func (f figure) plot(of *panel) *plot.Plot {
	p := plot.New()
	p.Title.Text, p.X.Label.Text, p.Y.Label.Text = of.title, f.x, f.y
	p.Title.TextStyle.Font = sans(11)
	for _, axis := range []*plot.Axis{&p.X, &p.Y} {
		axis.Label.TextStyle.Font, axis.Tick.Label.Font = sans(10), sans(9)
		axis.Tick.Marker = plot.TickerFunc(roundTicks)
		if f.logarithmic {
			axis.Scale, axis.Tick.Marker = plot.LogScale{}, plot.TickerFunc(decadeTicks)
		}
	}
	rules := plotter.NewGrid()
	rules.Vertical.Color, rules.Horizontal.Color = nil, color.Gray{Y: 0xe0}
	p.Add(rules)
	for i, name := range f.lines {
		p.Add(&plotter.Line{XYs: of.curves[name], LineStyle: lineStyle(i)})
	}
	if !f.logarithmic {
		p.Y.Min, p.Y.Max = 0, 1
	}
	return p
}

// roundTicks marks the fifths of a share, or every second of a count.
func roundTicks(lo, hi float64) []plot.Tick {
	perUnit := 5.0
	if hi > 1 {
		perUnit = 0.5
	}
	var ticks []plot.Tick
	for i := math.Ceil(lo * perUnit); i/perUnit <= hi; i++ {
		ticks = append(ticks, tick(i/perUnit))
	}
	return ticks
}

func decadeTicks(lo, hi float64) []plot.Tick {
	var ticks []plot.Tick
	for e := int(math.Floor(math.Log10(lo))); math.Pow10(e) <= hi; e++ {
		ticks = append(ticks, tick(math.Pow10(e)))
	}
	return ticks
}

func tick(x float64) plot.Tick {
	return plot.Tick{Value: x, Label: strconv.FormatFloat(x, 'f', -1, 64)}
}

func (f figure) draw() *vgsvg.Canvas {
	const width, legendWidth, gap = 640, 130, 12
	columns := min(len(f.panels), 2)
	rows := (len(f.panels) + columns - 1) / columns
	svg := vgsvg.New(width, vg.Length(rows*(390-100*columns)))
	whole := draw.New(svg)
	whole.SetColor(color.White) // or a dark page would show through
	whole.Fill(whole.Path())

	tiles := draw.Tiles{Rows: rows, Cols: columns, PadX: gap, PadY: gap, PadTop: gap / 2, PadBottom: gap / 2, PadLeft: gap / 2}
	for i, p := range f.panels {
		f.plot(p).Draw(tiles.At(draw.Crop(whole, 0, -legendWidth, 0, 0), i%columns, i/columns))
	}
	legend := plot.NewLegend()
	legend.TextStyle.Font, legend.Top, legend.Left, legend.Padding, legend.ThumbnailWidth = sans(10), true, true, 5, 24
	for i, name := range f.lines {
		legend.Add(name, &plotter.Line{LineStyle: lineStyle(i)})
	}
	legend.Draw(draw.Crop(whole, width-legendWidth+gap, 0, 0, -2*gap))
	return svg
}

var fontStyle = regexp.MustCompile(`font-family:[^"]*font-size`)

func (f figure) save(folder string) {
	var svg bytes.Buffer
	must.Get(f.draw().WriteTo(&svg))
	must.Do(os.MkdirAll(folder, 0o755))
	// Few readers have Liberation Sans, but Arial has the same widths.
	portable := fontStyle.ReplaceAll(svg.Bytes(), []byte("font-family:Arial,sans-serif;font-size"))
	must.Do(os.WriteFile(filepath.Join(folder, f.file), portable, 0o644))
}
