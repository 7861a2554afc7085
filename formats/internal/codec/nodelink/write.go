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

// Write writes d as NetworkX 3.6 does, with a line for each node and edge.
func Write(w *bufio.Writer, d *graph.Document, lost *loss.Report) error {
	multigraph := ident.IsMultigraph(d)
	line := fmt.Appendf(nil, "{\n\"directed\": %t,\n\"multigraph\": %t,\n\"graph\": ", d.Directed, multigraph)
	line = jsonvalue.Append(line, d.Attrs)
	by, state := ident.Choose(d)
	if state {
		line = fmt.Appendf(line, ",\n%q: %q", namesMember, by)
	}
	line = append(line, ",\n\"nodes\": ["...)

	ids := chooseIDs(d, by, lost)
	renamer := loss.NewRenamer(loss.Avoiding("id"), lost, loss.Respelled).WithNodes(d)
	for v, n := range d.Nodes {
		line = append(append(startItem(line, v), `{"id": `...), ids[v]...)
		line = appendMembers(line, n.Attrs, renamer)
		if _, err := w.Write(line); err != nil {
			return err
		}
		line = line[:0]
	}
	line = append(line, "\n],\n\"edges\": ["...)

	return writeEdges(w, line, d, ids, multigraph, lost, "", "")
}

// writeEdges completes the file. Each edge stands between before and after.
func writeEdges(w *bufio.Writer, line []byte, d *graph.Document, ids [][]byte, multigraph bool, lost *loss.Report, before, after string) error {
	reserved := endNames[:]
	if multigraph && !ident.KeysUsable(d) {
		reserved = append(slices.Clip(reserved), ident.KeyAttr)
	}
	renamer := loss.NewRenamer(loss.Avoiding(reserved...), lost, loss.Respelled).WithEdges(d)
	for i, e := range d.Edges {
		line = append(append(append(startItem(line, i), before...), `{"source": `...), ids[e.Source]...)
		line = append(append(line, `, "target": `...), ids[e.Target]...)
		line = append(appendMembers(line, e.Attrs, renamer), after...)
		if _, err := w.Write(line); err != nil {
			return err
		}
		line = line[:0]
	}
	_, err := w.Write(append(line, "\n]"+after+"\n}\n"...))
	return err
}

func startItem(line []byte, i int) []byte {
	if i > 0 {
		line = append(line, ',')
	}
	return append(line, "\n  "...)
}

func appendMembers(line []byte, attrs graph.Attrs, renamer *loss.Renamer) []byte {
	for _, a := range attrs {
		line = jsonvalue.AppendString(append(line, ", "...), renamer.Name(a.Name))
		line = jsonvalue.Append(append(line, ": "...), a.Value)
	}
	return append(line, '}')
}

// IDs returns each node's name as JSON, with the type that its id had in the source.
func IDs(d *graph.Document) [][]byte { return chooseIDs(d, ident.ByID, new(loss.Report)) }

// chooseIDs returns each node's id as JSON: its own if the name will be read
// back from that, and else its name.
func chooseIDs(d *graph.Document, by string, lost *loss.Report) [][]byte {
	ids, numbers := make([][]byte, len(d.Nodes)), ident.HasIntegerNames(d)
	taken := make(map[string]bool, len(d.Nodes))
	for _, n := range d.Nodes {
		taken[n.Name] = true
	}
	for v, n := range d.Nodes {
		id := impliedID(n.Name, numbers)
		_, isText := n.ID.(string)
		switch {
		case n.ID == nil:
		case by != ident.ByID || ident.Text(n) == n.Name:
			id = n.ID
		case taken[ident.Text(n)] && isAlias(n, isText):
			id = n.ID
		case isText:
			lost.Add(ident.Dropped)
		}
		ids[v] = jsonvalue.Append(nil, id)
	}
	return ids
}

func isAlias(n graph.Node, isText bool) bool {
	if isText {
		return n.Name == ident.Text(n)+aliasSuffix[textID]
	}
	return n.Name == ident.Text(n)+aliasSuffix[valueID]
}

// impliedID returns the id for a name: a number if all names are, else text.
func impliedID(name string, numbers bool) any {
	if n, _ := graph.ParseKey(name).Int(); numbers {
		return n
	}
	return name
}
