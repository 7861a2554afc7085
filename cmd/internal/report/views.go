package report

import (
	"cmp"
	"context"
	"fmt"
	"html/template"
	"slices"
	"sort"

	"github.com/commtag/commtag/internal/collect/lists"
)

// A view is the drawing of one community's children, which a click on its disc
// opens. The page holds the views as gzip in base64, with one as JSON on each line.
type view struct {
	Key    int    `json:"key"`    // 0 for the whole graph
	Parent int    `json:"parent"` // -1 for none
	Discs  []disc `json:"discs"`  // in the order of the drawing
	// SVG is empty for the first view, which is in the page itself.
	SVG template.HTML `json:"svg,omitempty"`

	of *community
}

// A disc is what the page's script knows of a community in a view.
type disc struct {
	Key int `json:"key,omitempty"` // of its own view
	// ID is set for one of Tags.Community. It is text, since JavaScript rounds large numbers.
	ID    string   `json:"id,omitempty"`
	Title string   `json:"title"`
	About string   `json:"about"`
	Words []string `json:"words"`
	Size  int      `json:"size"`
	Color string   `json:"color"`
	Ink   string   `json:"ink"`
	// It covers the parts from First up to End.
	First int32 `json:"first"`
	End   int32 `json:"end"`
}

func (c *census) discOf(m *community) disc {
	d := disc{
		Title: m.title(), About: c.about(m), Words: c.words(m), Size: m.Size,
		Color: m.fill(), Ink: ink(m.fill()), First: m.firstPart, End: m.endPart,
	}
	if m.main == m {
		d.ID = fmt.Sprint(m.ID)
	}
	return d
}

// discs returns m's children as they are drawn: the largest each by itself, and the others as one bundle.
func (m *community) discs() []*community {
	const tiny = 1000 // one in this many of the nodes
	drawn := min(len(m.children), maxDiscs)
	for drawn > maxDiscs*3/4 && tiny*m.children[drawn-1].Size < m.Size {
		drawn--
	}
	rest := m.children[drawn:]
	if len(rest) < 2 {
		return m.children
	}
	b := &community{bundle: true, children: rest, color: neutral, main: m.main, firstPart: rest[0].firstPart, endPart: m.endPart}
	for _, child := range rest {
		b.Size += child.Size
	}
	b.nodes = m.nodes[m.Size-b.Size:]
	return append(m.children[:drawn:drawn], b)
}

// drawViews returns the first drawing, and all views, of which a small graph has one.
// Those of the larger communities are made first, for as long as there is room. So a
// disc may have the key of a view that the page lacks.
func (c *census) drawViews(ctx context.Context) (first, views template.HTML, err error) {
	out, keys := newPacker(), 0
	for queue := []*view{{Parent: -1, of: c.root}}; len(queue) > 0 && out.size() < maxViewBytes; {
		v := queue[len(queue)-1]
		queue = queue[:len(queue)-1]
		d, shown := draw(ctx, c, v.of)
		v.Discs = lists.Map(shown, c.discOf)
		for i, m := range shown {
			// A bundle within a bundle would lead on through thousands of views.
			if !c.drawsNodes() && m.children != nil && (!m.bundle || !v.of.bundle) {
				keys++
				v.Discs[i].Key = keys
				queue = enqueue(queue, &view{Key: keys, Parent: v.Key, of: m})
			}
			if v.Key > 0 { // The script writes its own.
				d.Groups[i].Labels = nil
			}
		}
		v.SVG, err = render("drawing.tmpl", d)
		if err := cmp.Or(err, ctx.Err()); err != nil {
			return "", "", err
		}
		if v.Key == 0 {
			first, v.SVG = v.SVG, ""
		}
		if err := out.json.Encode(v); err != nil {
			return "", "", err
		}
	}
	views, err = out.close()
	return first, views, err
}

// enqueue keeps the queue in the order of rising size.
func enqueue(queue []*view, v *view) []*view {
	return slices.Insert(queue, sort.Search(len(queue), func(i int) bool { return queue[i].of.Size >= v.of.Size }), v)
}
