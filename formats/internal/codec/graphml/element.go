package graphml

import (
	"bytes"

	"github.com/commtag/commtag/formats/internal/scan"
	"github.com/commtag/commtag/formats/internal/sink"
	"github.com/commtag/commtag/formats/internal/syntax/xmlscan"
	"github.com/commtag/commtag/formats/internal/xmlgraph"
)

func (p *parser) node(parent int, directed bool) error {
	id, ok := p.Attr("id")
	if !ok {
		return p.Errorf("the node has no id")
	}
	v, err := p.Node(id, parent)
	if err != nil {
		return err
	}
	for _, a := range p.Attrs {
		if string(a.Name) != "id" {
			p.extra(v, a)
		}
	}
	return p.Children(func() error {
		switch string(p.Name) {
		case "data":
			return p.data(v)
		case "graph":
			return p.nested(v, directed)
		case "node", "edge":
			return p.Errorf("the %s is inside a node, whose end tag may be missing", string(p.Name))
		}
		return p.unknown()
	})
}

// extra keeps an XML attribute that GraphML does not define, such as the labels
// that Neo4j writes, unless it belongs to an extension.
func (p *parser) extra(owner int, a xmlscan.Attr) {
	if !bytes.ContainsAny(a.Name, ":.") && string(a.Name) != "xmlns" {
		p.Sink.Attr(owner, p.Sink.Name(a.Name), sink.Text(a.Value))
	}
}

func (p *parser) edge(directed bool) error {
	if err := p.ApplyDefaults(sink.NextEdge); err != nil {
		return err
	}
	const absent = -1
	v, w, line := absent, absent, p.Line()
	var id []byte
	for _, a := range p.Attrs {
		switch string(a.Name) {
		case "source":
			v = p.endpoint(a.Value, line)
		case "target":
			w = p.endpoint(a.Value, line)
		case "id":
			id = a.Value
		case "directed":
			var ok bool
			if directed, ok = xmlgraph.ParseBool(bytes.TrimSpace(a.Value)); !ok {
				return p.Errorf("directed must be true or false, not %s", scan.Quote(a.Value))
			}
		default:
			p.extra(sink.NextEdge, a)
		}
	}
	if v == absent || w == absent {
		return p.Errorf("the edge lacks its source or its target")
	}
	if p.Sink.Faithful() {
		p.EdgeIDs = append(p.EdgeIDs, string(id))
	}
	if err := p.Children(p.edgeChild); err != nil {
		return err
	}
	p.Directions.Add(p.Sink, directed)
	return p.Sink.Edge(v, w, line)
}

func (p *parser) edgeChild() error {
	switch string(p.Name) {
	case "data":
		return p.data(sink.NextEdge)
	case "graph", "node", "edge":
		return p.Errorf("a %s element inside an edge cannot be read", string(p.Name))
	}
	return p.unknown()
}

func (p *parser) endpoint(id []byte, line int) int {
	if len(id) == 0 && p.emptyLine == 0 {
		p.emptyLine = line
	}
	return p.Sink.Node(id)
}
