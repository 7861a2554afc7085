package gexf

import (
	"bufio"
	"fmt"
	"slices"
	"strconv"

	"github.com/commtag/commtag/formats/internal/ident"
	"github.com/commtag/commtag/formats/internal/loss"
	"github.com/commtag/commtag/formats/internal/syntax/jsonvalue"
	"github.com/commtag/commtag/formats/internal/syntax/xmlvalue"
	"github.com/commtag/commtag/graph"
	"github.com/commtag/commtag/internal/value/weight"
)

// Write12 writes d as GEXF 1.2, which every version of Gephi and NetworkX reads.
func Write12(out *bufio.Writer, d *graph.Document, lost *loss.Report) error {
	return write(out, d, lost, "1.2", "http://www.gexf.net/1.2draft")
}

// Write13 writes d as GEXF 1.3.
func Write13(out *bufio.Writer, d *graph.Document, lost *loss.Report) error {
	return write(out, d, lost, "1.3", "http://gexf.net/1.3")
}

type writer struct {
	out     *bufio.Writer
	buf     []byte
	lost    *loss.Report
	columns [classes][]*column
	byName  [classes]map[string]*column
	edgeIDs bool // the edges' attribute "id" is their XML id
}

func write(out *bufio.Writer, d *graph.Document, lost *loss.Report, version, namespace string) error {
	multigraph := ident.IsMultigraph(d)
	keyed := multigraph && ident.KeysUsable(d)
	if keyed {
		d = ident.WithKeys(d) // NetworkX would take the edges' ids for their keys.
	}
	w := &writer{out: out, lost: lost, byName: [classes]map[string]*column{{}, {}}, edgeIDs: hasEdgeIDs(d)}
	w.buf = fmt.Appendf(nil, `<?xml version="1.0" encoding="UTF-8"?>
<gexf xmlns="%s" xmlns:viz="%[1]s/viz" xmlns:commtag="urn:commtag" version="%s">
`, namespace, version)
	by, state := ident.Choose(d)
	labelled := state || by != ident.ByID || slices.ContainsFunc(d.Nodes, func(n graph.Node) bool {
		_, ok := n.Attrs.Get(ident.ByLabel)
		return ok
	})
	w.graphTag(d, by, state, labelled)
	for _, n := range d.Nodes {
		w.declare(ofNode, n.Attrs)
	}
	for _, e := range d.Edges {
		w.declare(ofEdge, e.Attrs)
	}
	w.declarations(ofNode, false)
	w.declarations(ofEdge, keyed)

	ids := xmlvalue.NodeIDs(d, by, lost)
	w.buf = append(w.buf, "    <nodes>\n"...)
	for v, n := range d.Nodes {
		if w.buf = fmt.Appendf(w.buf, `      <node id="%s"`, ids[v]); !labelled {
			w.buf = fmt.Appendf(w.buf, ` label="%s"`, ids[v]) // Gephi shows labels, not ids.
		}
		if err := w.endElement(ofNode, n.Attrs); err != nil {
			return err
		}
	}
	w.buf = append(w.buf, "    </nodes>\n    <edges>\n"...)
	for i, e := range d.Edges {
		if w.buf = append(w.buf, "      <edge"...); !w.edgeIDs {
			w.attr("id", strconv.Itoa(i))
		}
		w.buf = fmt.Appendf(w.buf, ` source="%s" target="%s"`, ids[e.Source], ids[e.Target])
		if err := w.endElement(ofEdge, e.Attrs); err != nil {
			return err
		}
	}
	_, err := out.Write(append(w.buf, "    </edges>\n  </graph>\n</gexf>\n"...))
	return err
}

// hasEdgeIDs reports whether the attribute "id" would read back from the XML ids.
func hasEdgeIDs(d *graph.Document) bool {
	var ids []string
	for _, e := range d.Edges {
		value, _ := e.Attrs.Get("id")
		if xmlvalue.KindOf(value) != xmlvalue.Text || value == "" {
			return false
		}
		ids = append(ids, value.(string))
	}
	return !countEdges(ids) && len(slices.Compact(slices.Sorted(slices.Values(ids)))) == len(ids)
}

func (w *writer) attr(name, value string) {
	w.buf = append(append(append(w.buf, ' '), name...), `="`...)
	w.buf = append(xmlvalue.AppendAttr(w.buf, value), '"')
}

func (w *writer) graphTag(d *graph.Document, by string, state, labelled bool) {
	w.buf = append(w.buf, `  <graph mode="static"`...)
	w.attr("defaultedgetype", map[bool]string{true: "directed", false: "undirected"}[d.Directed])
	attrs := slices.Clone(d.Attrs)
	if name, _ := attrs.Get("name"); xmlvalue.KindOf(name) == xmlvalue.Text && name != "" {
		w.attr("name", name.(string))
		attrs.Delete("name")
	}
	if len(attrs) > 0 {
		w.attr(attributesMark, jsonvalue.Spell(attrs))
	}
	if state {
		w.attr(namesMark, by)
	}
	if labelled {
		w.attr(labelsMark, "true")
	}
	if d.Multigraph {
		w.attr(multigraphMark, "true")
	}
	w.buf = append(w.buf, ">\n"...)
}

// isInline reports whether GEXF has an XML attribute for a.
func (w *writer) isInline(of class, a graph.Attr) bool {
	switch a.Name {
	case ident.ByLabel:
		return xmlvalue.KindOf(a.Value) == xmlvalue.Text
	case weight.Name:
		return of == ofEdge && isNumber(a.Value)
	case "id":
		return of == ofEdge && w.edgeIDs
	}
	return false
}

func isNumber(value any) bool {
	kind := xmlvalue.KindOf(value)
	return kind == xmlvalue.Integer || kind == xmlvalue.Real
}

func (w *writer) isColumn(of class, a graph.Attr) bool {
	return a.Value != nil && !w.isInline(of, a) && !isViz(a)
}

func (w *writer) declare(of class, attrs graph.Attrs) {
	for _, a := range attrs {
		if a.Value == nil {
			w.lost.Add("null values", a.Name)
		}
		if !w.isColumn(of, a) {
			continue
		}
		c, kind := w.byName[of][a.Name], xmlvalue.KindOf(a.Value)
		if c == nil {
			c = &column{id: strconv.Itoa(len(w.columns[of])), name: a.Name, kind: kind}
			w.columns[of], w.byName[of][a.Name] = append(w.columns[of], c), c
		}
		c.kind = c.kind.Common(kind)
	}
}

func (w *writer) declarations(of class, keyed bool) {
	if len(w.columns[of]) == 0 {
		return
	}
	avoid := loss.Avoiding(networkxKey)
	renamer := loss.NewRenamer(func(name string) string { return avoid(xmlvalue.Legal(name)) }, w.lost, loss.Respelled)
	for _, c := range w.columns[of] {
		renamer.Reserve(c.name)
	}
	w.buf = fmt.Appendf(w.buf, "    <attributes class=%q mode=\"static\">\n", classNames[of])
	for _, c := range w.columns[of] {
		title := renamer.Name(c.name)
		if keyed && title == ident.KeyAttr {
			title = networkxKey
		}
		w.buf = fmt.Appendf(w.buf, "      <attribute id=%q title=\"%s\" type=%q/>\n", c.id, xmlvalue.AppendAttr(nil, title), c.kind)
	}
	w.buf = append(w.buf, "    </attributes>\n"...)
}

// endElement completes the node or edge whose start tag is still open.
func (w *writer) endElement(of class, attrs graph.Attrs) error {
	for _, a := range attrs {
		if w.isInline(of, a) {
			w.attr(a.Name, jsonvalue.Spell(a.Value))
		}
	}
	w.buf = append(w.buf, ">\n"...)
	empty := len(w.buf)
	w.attvalues(of, attrs)
	if i := slices.IndexFunc(attrs, isViz); i >= 0 {
		w.viz(attrs[i].Value.(graph.Attrs))
	}
	if len(w.buf) == empty {
		w.buf = append(w.buf[:empty-len(">\n")], "/>\n"...)
	} else {
		w.buf = fmt.Appendf(w.buf, "      </%s>\n", classNames[of])
	}
	_, err := w.out.Write(w.buf)
	w.buf = w.buf[:0]
	return err
}

func (w *writer) attvalues(of class, attrs graph.Attrs) {
	if !slices.ContainsFunc(attrs, func(a graph.Attr) bool { return w.isColumn(of, a) }) {
		return
	}
	w.buf = append(w.buf, "        <attvalues>\n"...)
	for _, a := range attrs {
		if !w.isColumn(of, a) {
			continue
		}
		c := w.byName[of][a.Name]
		text, marked := c.kind.Spell(a.Value)
		w.buf = append(w.buf, "          <attvalue"...)
		w.attr("for", c.id)
		if w.attr("value", text); marked {
			w.attr(xmlvalue.JSONMark, "true")
		}
		w.buf = append(w.buf, "/>\n"...)
	}
	w.buf = append(w.buf, "        </attvalues>\n"...)
}
