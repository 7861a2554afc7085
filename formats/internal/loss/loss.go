// Package loss collects what a writer could not store, for one warning, and
// replaces the attribute names that a format cannot hold.
package loss

import (
	"context"
	"fmt"
	"slices"
	"strings"

	"github.com/commtag/commtag/formats/internal/scan"
	"github.com/commtag/commtag/graph"
	"github.com/commtag/commtag/internal/collect/lists"
	"github.com/commtag/commtag/internal/remedy"
	"github.com/commtag/commtag/internal/value/neo4jtypes"
)

// A Report lists losses in the order of their first mention. Saying the same
// thing again costs no allocation. The zero Report is empty.
type Report struct {
	kinds []kind
	notes []error
}

type kind struct {
	what  string
	names []string
}

const maxNames = 8

// Add notes a loss. what completes "the format cannot hold ...", such as
// "isolated nodes" or "node attributes"; names say which, if that helps.
func (r *Report) Add(what string, names ...string) {
	// These only repeat the selection that the user has exported.
	if len(names) == 1 && (names[0] == neo4jtypes.CommonLabels || names[0] == neo4jtypes.CommonType) {
		return
	}
	i := slices.IndexFunc(r.kinds, func(k kind) bool { return k.what == what })
	if i < 0 {
		i = len(r.kinds)
		r.kinds = append(r.kinds, kind{what: what})
	}
	k := &r.kinds[i]
	for _, name := range names {
		if len(k.names) <= maxNames && !slices.Contains(k.names, name) { // one more shows that there are more
			k.names = append(k.names, name)
		}
	}
}

// Attrs notes the loss of each of attrs, but for those named in kept.
func (r *Report) Attrs(what string, attrs graph.Attrs, kept ...string) {
	for _, a := range attrs {
		if !slices.Contains(kept, a.Name) {
			r.Add(what, a.Name)
		}
	}
}

// Notef adds a warning of its own, about something that was kept at a price. It
// may name settings, as remedy.Errorf does.
func (r *Report) Notef(format string, args ...any) {
	r.notes = append(r.notes, remedy.Errorf(format, args...))
}

// Warnings returns the one warning about what was lost, if anything was, and
// then the notes.
func (r *Report) Warnings(ctx context.Context, format string) (warnings []string) {
	if len(r.kinds) > 0 {
		parts := lists.Map(r.kinds, kind.String)
		warnings = append(warnings, fmt.Sprintf("dropped what the %s format cannot hold: %s", format, strings.Join(parts, "; ")))
	}
	for _, note := range r.notes {
		warnings = append(warnings, remedy.StyleOf(ctx).Error(note))
	}
	return warnings
}

func (k kind) String() string {
	if len(k.names) == 0 {
		return k.what
	}
	return k.what + " (" + scan.QuoteAll(k.names, maxNames) + ")"
}

// EdgesOnly notes what no list of edges can hold, and returns which nodes have an edge.
func (r *Report) EdgesOnly(d *graph.Document) (linked []bool) {
	r.Attrs("graph attributes", d.Attrs)
	linked = r.NodesOfEdges(d)
	for v, node := range d.Nodes {
		if linked[v] && node.Name == "" {
			r.Add("the node with an empty name, and its edges")
		}
	}
	return linked
}

// NodesOfEdges is the part of EdgesOnly about the nodes' attributes and the isolated nodes.
func (r *Report) NodesOfEdges(d *graph.Document) (linked []bool) {
	linked = make([]bool, len(d.Nodes))
	for _, e := range d.Edges {
		linked[e.Source], linked[e.Target] = true, true
	}
	for v, node := range d.Nodes {
		r.Attrs("node attributes", node.Attrs)
		if !linked[v] {
			r.Add("isolated nodes", node.Name)
		}
	}
	return linked
}
