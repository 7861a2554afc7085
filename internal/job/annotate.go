package job

import (
	"fmt"
	"slices"
	"strings"

	"github.com/commtag/commtag/graph"
	"github.com/commtag/commtag/internal/display"
)

// annotate sets the tags on doc and makes it the result's document. A database
// may have gained nodes since it was pulled, and those stay as they are.
func (r *run) annotate(doc *graph.Document) error {
	var detected graph.Document
	var places []int
	for i, node := range doc.Nodes {
		if _, ok := r.graph.Find(graph.ParseKey(node.Name)); ok {
			detected.Nodes, places = append(detected.Nodes, node), append(places, i)
		}
	}
	// After a write-back, the values that are there are this run's own.
	if names := tagAttributes(detected.Nodes); len(names) > 0 && r.job.Write == nil {
		r.warn("the outputs hold new values in place of the source's own " + strings.Join(names, ", "))
	}
	if err := detected.SetTags(r.graph, r.tags); err != nil {
		return err
	}
	for i, place := range places {
		doc.Nodes[place] = detected.Nodes[i]
	}
	if late := len(doc.Nodes) - len(places); late > 0 {
		r.warn(fmt.Sprintf("the source gained %s during the run, which the outputs hold without a community", display.Count(late, "node")))
	}
	r.document = doc
	return nil
}

// tagAttributes returns those of the tags' names that some node has already.
func tagAttributes(nodes []graph.Node) []string {
	return slices.DeleteFunc([]string{"community", "bridge", "bridgeTo"}, func(name string) bool {
		return !slices.ContainsFunc(nodes, func(node graph.Node) bool {
			_, has := node.Attrs.Get(name)
			return has
		})
	})
}
