package explain

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/commtag/commtag/cmd/internal/display"
	"github.com/commtag/commtag/graph"
	"github.com/commtag/commtag/internal/collect/lists"
	"github.com/commtag/commtag/internal/remedy"
	"github.com/commtag/commtag/internal/remedy/nearest"
	"github.com/commtag/commtag/internal/value/words"
)

// A roster knows a graph's nodes by their keys and their captions.
type roster struct {
	g        *graph.Graph
	captions []any // nil if the job has none
}

func (r roster) key(v int) string { return r.g.Key(v).String() }

func (r roster) caption(v int) string {
	if r.captions == nil {
		return r.key(v)
	}
	return words.Caption(r.captions[v], r.key(v))
}

// findAll returns the node for each name, or an error about every name that gives none.
func (r roster) findAll(names []string) ([]int, error) {
	nodes, errs := make([]int, len(names)), make([]error, len(names))
	for i, name := range names {
		nodes[i], errs[i] = r.find(name)
	}
	return nodes, errors.Join(errs...)
}

// find returns the node with a key, or else the only one with that caption.
func (r roster) find(name string) (int, error) {
	if v, ok := r.g.Find(graph.ParseKey(name)); ok {
		return v, nil
	}
	var captioned []int
	for v := range r.captions {
		if r.caption(v) == name {
			captioned = append(captioned, v)
		}
	}
	switch {
	case len(captioned) == 1:
		return captioned[0], nil
	case len(captioned) > 1:
		return 0, fmt.Errorf("%d nodes have the caption %q; give the key of one: %s",
			len(captioned), name, display.List(lists.Map(captioned, r.key), 10))
	case r.g.Order() == 0:
		return 0, fmt.Errorf("there is no node %q: the graph is empty", name)
	case r.captions == nil:
		return 0, remedy.Errorf("there is no node %q; the nearest names are %s. With %s, a node may be given by an attribute",
			name, r.nearest(name), remedy.Caption.To("NAME"))
	}
	return 0, fmt.Errorf("there is no node %q; the nearest names are %s", name, r.nearest(name))
}

// nearest lists the few nodes whose keys or captions are most like a name.
func (r roster) nearest(name string) string {
	const few = 3
	type candidate struct {
		v        int
		distance float64
	}
	distanceTo := nearest.Distance(name)
	var best []candidate
	for v := range r.g.Order() {
		c := candidate{v, distanceTo(r.key(v))}
		if r.captions != nil {
			c.distance = min(c.distance, distanceTo(r.caption(v)))
		}
		if len(best) < few || c.distance < best[few-1].distance {
			best = append(best, c)
			slices.SortStableFunc(best, func(a, b candidate) int { return cmp.Compare(a.distance, b.distance) })
			best = best[:min(few, len(best))]
		}
	}
	return strings.Join(lists.Map(best, func(c candidate) string {
		if r.caption(c.v) == r.key(c.v) {
			return fmt.Sprintf("%q", r.key(c.v))
		}
		return fmt.Sprintf("%q (%s)", shorten(r.caption(c.v)), r.key(c.v))
	}), ", ")
}
