package summary

import "github.com/commtag/commtag/cmd/internal/display"

var kindTexts = map[string]string{"text": "text", "category": "categories", "number": "a number", "embedding": "an embedding"}

// describeSimilar says how each attribute was taken, and what came of it.
func (l Linking) describeSimilar(t *display.Table) {
	r := l.Similar
	if r == nil {
		return
	}
	heading := "Similar by"
	for _, a := range r.Attributes {
		text := a.Name + ", as " + kindTexts[a.Kind]
		if a.Length > 0 {
			text += " of " + display.Count(a.Length, "number")
		}
		text += ", on " + display.Count(a.Nodes, "node")
		if !a.Used {
			text += "; given no weight"
		}
		t.Row(heading, text)
		heading = ""
	}
	links := display.Number(r.Links) + " made"
	if r.Links > 0 {
		links += ", with " + display.Share(r.Share) + " of all weight"
	}
	if r.Placed > 0 {
		links += "; they place " + display.Count(r.Placed, "node") + " without edges"
	}
	t.Row("Similar links", links)
}
