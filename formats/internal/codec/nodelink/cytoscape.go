package nodelink

import (
	"bufio"
	"fmt"
	"slices"

	"github.com/commtag/commtag/formats/internal/ident"
	"github.com/commtag/commtag/formats/internal/loss"
	"github.com/commtag/commtag/formats/internal/syntax/jsonvalue"
	"github.com/commtag/commtag/graph"
)

// positionAttr is the one member outside "data" that is kept, as an attribute.
const positionAttr = "position"

// elements reads Cytoscape's nodes and edges, which are in two groups or in one list.
func (p *parser) elements() error {
	p.edgesFound, p.edgeDialect, p.meaning = true, cytoscape, ids
	if c, _ := p.Next(); c == '{' {
		return p.Object(func(name []byte) error {
			switch string(name) {
			case "nodes":
				return p.nodeArray()
			case "edges":
				return p.Array(p.edge)
			}
			return p.Errorf(`"elements" may hold only "nodes" and "edges"`)
		})
	}
	return p.Array(func() error {
		element := asObject(p.Lookahead())
		data, group := asObject(element.get("data")), element.get("group")
		if group == "edges" || group != "nodes" && data.has("source") && data.has("target") {
			return p.edge()
		}
		return p.node()
	})
}

// dropRepeatsOf removes the id and the name that NetworkX makes of a node's value.
func (p *parser) dropRepeatsOf(own id) {
	p.attrs = slices.DeleteFunc(p.attrs, func(a attr) bool {
		// A file that says what names its nodes has no made-up names.
		madeUp := a.name == "id" || a.name == ident.ByName && p.namesBy == ""
		return madeUp && a.value.Interface() == string(own.text)
	})
}

// WriteCytoscape writes d for Cytoscape, Cytoscape.js and NetworkX. The first
// shows a node's "name", and the last knows it by its "value".
func WriteCytoscape(w *bufio.Writer, d *graph.Document, lost *loss.Report) error {
	multigraph := ident.IsMultigraph(d)
	line := fmt.Appendf(nil, "{\n\"directed\": %t,\n\"multigraph\": %t,\n\"data\": ", d.Directed, multigraph)
	line = jsonvalue.Append(line, d.Attrs)
	by, state := ident.Choose(d)
	hasName := func(n graph.Node) bool { _, ok := n.Attrs.Get(ident.ByName); return ok }
	if state = state || by != ident.ByID || slices.ContainsFunc(d.Nodes, hasName); state {
		line = fmt.Appendf(line, ",\n%q: %q", namesMember, by)
	}
	line = append(line, ",\n\"elements\": {\"nodes\": ["...)

	idOf, ids := ident.IDs(d, by, lost), make([][]byte, len(d.Nodes))
	renamer := loss.NewRenamer(loss.Avoiding("id", "value"), lost, loss.Respelled).WithNodes(d)
	for v, n := range d.Nodes {
		ids[v] = jsonvalue.AppendString(nil, idOf(n))
		line = fmt.Appendf(startItem(line, v), `{"data": {"id": %s, "value": %[1]s`, ids[v])
		if !state {
			line = append(append(line, `, "name": `...), ids[v]...)
		}
		position := asObject(object(n.Attrs).get(positionAttr))
		if position.has("x") && position.has("y") {
			rest := slices.Clone(n.Attrs)
			rest.Delete(positionAttr)
			line = jsonvalue.Append(append(appendMembers(line, rest, renamer), `, "position": `...), graph.Attrs(position))
		} else {
			line = appendMembers(line, n.Attrs, renamer)
		}
		if _, err := w.Write(append(line, '}')); err != nil {
			return err
		}
		line = line[:0]
	}
	if multigraph {
		d = ident.WithKeys(d) // NetworkX would give every edge without one the key 0.
	}
	d = withFreeEdgeIDs(d, idOf, lost)
	return writeEdges(w, append(line, "\n],\n\"edges\": ["...), d, ids, multigraph, lost, `{"data": `, "}")
}

// withFreeEdgeIDs returns d, or a copy in which no edge has the id of a node or of an
// earlier edge. Cytoscape.js has one set of ids for both, and would drop such an edge.
func withFreeEdgeIDs(d *graph.Document, idOf func(graph.Node) string, lost *loss.Report) *graph.Document {
	hasID := func(e graph.Edge) bool { return object(e.Attrs).has("id") }
	if !slices.ContainsFunc(d.Edges, hasID) {
		return d
	}
	taken := map[string]bool{}
	for _, n := range d.Nodes {
		taken[idOf(n)] = true
	}
	var clashing []int
	for i, e := range d.Edges {
		if !hasID(e) {
			continue
		}
		id := jsonvalue.Spell(object(e.Attrs).get("id"))
		if taken[id] {
			clashing = append(clashing, i)
		}
		taken[id] = true
	}
	if clashing == nil {
		return d
	}
	lost.Add("the ids of edges that a node or another edge has too, which became e0, e1 ...")
	free := *d
	free.Edges = slices.Clone(d.Edges)
	next := 0
	for _, i := range clashing {
		for taken[fmt.Sprint("e", next)] {
			next++
		}
		free.Edges[i].Attrs = slices.Clone(d.Edges[i].Attrs)
		free.Edges[i].Attrs.Set("id", fmt.Sprint("e", next))
		next++
	}
	return &free
}
