package loss

import (
	"slices"
	"strconv"

	"github.com/commtag/commtag/graph"
)

// A Renamer replaces the names that a format cannot hold, each always by the
// same one, which no other name has.
type Renamer struct {
	// Loss is what a change of name is reported as.
	Loss string

	fit     func(string) string
	avoided []string
	lost    *Report
	taken   map[string]int // the last number that was tried after the name
	renamed map[string]string
}

// Renamer returns a Renamer that reports to r. fit, if not nil, returns the nearest name that the
// format can hold. The avoided names, which the format uses itself, get "original_" before them.
func (r *Report) Renamer(fit func(string) string, avoided ...string) *Renamer {
	return &Renamer{Loss: "attribute names, whose values are kept under a similar name",
		fit: fit, avoided: avoided, lost: r, taken: map[string]int{}, renamed: map[string]string{}}
}

// Reserve keeps name from being given to another. Call it for every name
// before the first call of Name.
func (r *Renamer) Reserve(name string) { r.taken[name] = 1 }

// With reserves the names of attrs, and returns r.
func (r *Renamer) With(attrs graph.Attrs) *Renamer {
	for _, a := range attrs {
		r.Reserve(a.Name)
	}
	return r
}

// WithNodes reserves the names of d's node attributes, and returns r.
func (r *Renamer) WithNodes(d *graph.Document) *Renamer {
	for _, n := range d.Nodes {
		r.With(n.Attrs)
	}
	return r
}

// WithEdges reserves the names of d's edge attributes, and returns r.
func (r *Renamer) WithEdges(d *graph.Document) *Renamer {
	for _, e := range d.Edges {
		r.With(e.Attrs)
	}
	return r
}

// Name returns the name to write for name.
func (r *Renamer) Name(name string) string {
	if known, ok := r.renamed[name]; ok {
		return known
	}
	base := name
	if r.fit != nil {
		base = r.fit(name)
	}
	if slices.Contains(r.avoided, base) {
		base = "original_" + base
	}
	if base == name {
		return name
	}
	fresh := base
	for r.taken[fresh] > 0 {
		r.taken[base]++
		fresh = base + "_" + strconv.Itoa(r.taken[base])
	}
	r.taken[fresh], r.renamed[name] = 1, fresh
	r.lost.Add(r.Loss, name)
	return fresh
}
