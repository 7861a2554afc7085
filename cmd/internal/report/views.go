package report

import (
	"bytes"
	"cmp"
	"context"
	"encoding/base64"
	"encoding/json"
	"fmt"
	"html/template"
	"slices"
	"sort"

	"github.com/klauspost/compress/gzip"
)

// A view is the drawing of one community's children, which a click on its disc
// opens. The page holds the views as gzip in base64, with one as JSON on each line.
type view struct {
	Key    int    `json:"key"`    // 0 for the whole graph
	Parent int    `json:"parent"` // -1 for none
	Name   string `json:"name"`   // in the path above the drawing
	Title  string `json:"title"`
	Parts  string `json:"parts"` // as in a group
	Top    []int  `json:"top"`
	// Communities holds the colours of those discs that are in Tags.Community, by id.
	Communities map[int64]string `json:"communities"`
	SVG         template.HTML    `json:"svg"`

	of *community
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

// drawViews returns the first drawing, and for a large graph all views. Those
// of the larger communities are made first, for as long as there is room. So a
// disc may have the key of a view that the page lacks.
func (c *census) drawViews(ctx context.Context) (first, packed template.HTML, err error) {
	var zipped bytes.Buffer
	z := gzip.NewWriter(&zipped)
	out := json.NewEncoder(z)
	out.SetEscapeHTML(false)
	keys, hasRoom := 0, func() bool { return base64.StdEncoding.EncodedLen(zipped.Len()) < maxViewBytes }
	for queue := []*view{{Parent: -1, Name: "Whole graph", of: c.root}}; len(queue) > 0 && hasRoom(); {
		v := queue[len(queue)-1]
		queue = queue[:len(queue)-1]
		d, shown := draw(ctx, c, v.of)
		v.Communities = map[int64]string{}
		for i, m := range shown {
			if m.main == m {
				v.Communities[m.ID] = m.fill()
			}
			// A bundle within a bundle would lead on through thousands of views.
			if !c.drawsNodes() && m.children != nil && (!m.bundle || !v.of.bundle) {
				keys++
				d.Groups[i].Key, queue = keys, enqueue(queue, c.viewOf(m, keys, v.Key))
			}
		}
		if v.SVG, err = render("drawing.tmpl", d); cmp.Or(err, ctx.Err()) != nil {
			return "", "", cmp.Or(err, ctx.Err())
		}
		if c.drawsNodes() {
			return v.SVG, "", nil
		}
		first = cmp.Or(first, v.SVG)
		if err := out.Encode(v); err != nil {
			return "", "", err
		}
	}
	err = z.Close()
	return first, template.HTML(base64.StdEncoding.EncodeToString(zipped.Bytes())), err
}

// enqueue keeps the queue in the order of rising size.
func enqueue(queue []*view, v *view) []*view {
	return slices.Insert(queue, sort.Search(len(queue), func(i int) bool { return queue[i].of.Size >= v.of.Size }), v)
}

func (c *census) viewOf(m *community, key, parent int) *view {
	v := &view{Key: key, Parent: parent, Name: "The smaller ones", Title: c.describe(m), Top: append([]int{}, m.Top...), of: m}
	if !m.bundle {
		v.Name = c.name(int32(m.Top[0]), 24)
	}
	if m.main != nil {
		v.Parts = m.parts()
	}
	return v
}

func (m *community) parts() string { return fmt.Sprint(m.main.ID, m.firstPart, m.endPart) }
