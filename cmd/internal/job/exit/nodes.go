package exit

import (
	"slices"

	"github.com/commtag/commtag/graph"
	"github.com/commtag/commtag/internal/remedy"
)

// Nodes returns the names of the nodes that err is about: the keys that remedy.Errorf was given.
func Nodes(err error) []string {
	names := []string{}
	for _, key := range remedy.Arguments[graph.Key](err) {
		if !slices.Contains(names, key.String()) {
			names = append(names, key.String())
		}
	}
	return names
}
