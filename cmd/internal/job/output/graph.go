package output

import (
	"context"
	"fmt"
	"io"
	"slices"
	"strings"

	"github.com/commtag/commtag/cmd/internal/display"
	"github.com/commtag/commtag/cmd/internal/job/monitor"
	"github.com/commtag/commtag/formats"
	"github.com/commtag/commtag/graph"
	"github.com/commtag/commtag/internal/collect/lists"
	"github.com/commtag/commtag/internal/value/column"
	"github.com/commtag/commtag/internal/value/lazy"
)

func graphFormats(needNodeAttrs bool) Menu {
	var kinds Menu
	for _, f := range formats.Formats() {
		if f.Name == adminKind.Name {
			kinds = append(kinds, adminKind)
		} else if f.NodeAttrs || !needNodeAttrs {
			kinds = append(kinds, Kind{Name: f.Name, Summary: f.Summary, extensions: f.Extensions, whole: true, write: writeGraph})
		}
	}
	return kinds
}

func writeGraph(ctx context.Context, w io.Writer, r *Result, opt formats.WriteOptions) ([]string, error) {
	return formats.WriteDocument(ctx, w, r.Document, opt)
}

// Annotate sets the tags on doc and makes it the result's document. A database
// may have gained nodes since it was pulled, and those stay as they are.
func (r *Result) Annotate(doc *graph.Document, m *monitor.Monitor) error {
	var detected graph.Document
	var places []int
	for i, node := range doc.Nodes {
		if _, ok := r.Graph.Find(graph.ParseKey(node.Name)); ok {
			detected.Nodes, places = append(detected.Nodes, node), append(places, i)
		}
	}
	// After a write-back, the values that are there are this run's own.
	if names := r.tagAttributes(detected.Nodes); len(names) > 0 && r.Summary.Stored == nil {
		m.Warn("the outputs hold new values in place of the source's own " + strings.Join(names, ", "))
	}
	if len(r.Tags.Levels) == 0 && dropLevels(detected.Nodes) {
		m.Warn("the outputs leave out the source's communities, since those are the levels of an earlier result")
	}
	if r.Tags.BridgeScore == nil && dropScores(detected.Nodes) {
		m.Warn("the outputs leave out the source's bridgeScore and innerShare, since those are the scores of an earlier result")
	}
	if err := detected.SetTags(r.Graph, r.Tags); err != nil {
		return err
	}
	for i, place := range places {
		doc.Nodes[place] = detected.Nodes[i]
	}
	if late := len(doc.Nodes) - len(places); late > 0 && !r.Selective {
		m.Warn(fmt.Sprintf("the source gained %s during the run, which the outputs hold without a community", display.Count(late, "node")))
	}
	r.Document = doc
	return nil
}

// tagAttributes returns those of the tags' names that some node has already.
func (r *Result) tagAttributes(nodes []graph.Node) []string {
	names := lists.Map(column.Present(column.OfNodes(column.Tags(r.Tags))), func(c column.Column) string { return c.Name })
	return slices.DeleteFunc(names, func(name string) bool {
		return !slices.ContainsFunc(nodes, func(node graph.Node) bool {
			_, has := node.Attrs.Get(name)
			return has
		})
	})
}

// listOfIDs matches how a list of integers prints, and the text that stands for one in a format without lists.
var listOfIDs = lazy.Regexp(`^\[?-?\d+([ ,]+-?\d+)*\]?$`)

// dropLevels removes the levels that an earlier result left beside its communities, and reports
// whether there were any. Any other attribute of that name is the user's.
func dropLevels(nodes []graph.Node) (dropped bool) {
	for i := range nodes {
		attrs := &nodes[i].Attrs
		_, tagged := attrs.Get("community")
		levels, has := attrs.Get("communities")
		if tagged && has && listOfIDs().MatchString(fmt.Sprint(levels)) {
			*attrs = slices.Clone(*attrs) // Nodes may share one list.
			attrs.Delete("communities")
			dropped = true
		}
	}
	return dropped
}

// dropScores is dropLevels for the scores, which a result leaves only together.
func dropScores(nodes []graph.Node) (dropped bool) {
	for i := range nodes {
		attrs := &nodes[i].Attrs
		lacks := func(name string) bool {
			_, has := attrs.Get(name)
			return !has
		}
		if !slices.ContainsFunc([]string{column.Community, column.BridgeScore, column.InnerShare}, lacks) {
			*attrs = slices.Clone(*attrs)
			attrs.Delete(column.BridgeScore)
			attrs.Delete(column.InnerShare)
			dropped = true
		}
	}
	return dropped
}
