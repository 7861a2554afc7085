package formats

import (
	"strings"

	"github.com/commtag/commtag/formats/internal/codec/edgelist"
)

// A Reading says what was taken from a file.
type Reading struct {
	// Layout is that of a table, as in ReadOptions. It is empty for other formats.
	Layout string `json:"layout,omitempty"`
	// Source and Target are the titles of the columns that gave the ends, or else
	// their places, such as "column 1". They are empty where no columns did.
	Source string `json:"source,omitempty"`
	Target string `json:"target,omitempty"`
	// Bipartite says that the two sides' names were kept apart.
	Bipartite bool `json:"bipartite,omitempty"`
	// Weight is the attribute or column that gave the weights, if any did.
	Weight string `json:"weight,omitempty"`
	// NameAttribute is the attribute that names the nodes. It is empty if their ids do.
	NameAttribute string `json:"name_attribute,omitempty"`
}

// String puts it in a few words, such as "From → To, weighted by amount".
func (r Reading) String() string {
	var parts []string
	switch matrix := r.Layout == string(edgelist.Matrix); {
	case r.Layout == layoutNodes:
		return "a node in each row"
	case matrix && r.Bipartite:
		parts = append(parts, "an incidence matrix")
	case matrix:
		parts = append(parts, "an adjacency matrix")
	case r.Layout == string(edgelist.Lists):
		parts = append(parts, r.Source+" → each of "+r.Target)
	case r.Source != "":
		parts = append(parts, r.Source+" → "+r.Target)
	}
	if r.Bipartite {
		parts = append(parts, "bipartite")
	}
	if r.NameAttribute != "" {
		parts = append(parts, "nodes named by "+r.NameAttribute)
	}
	if r.Weight == "" {
		return strings.Join(append(parts, "unweighted"), ", ")
	}
	return strings.Join(append(parts, "weighted by "+r.Weight), ", ")
}
