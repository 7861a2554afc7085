// Package graphml reads and writes GraphML, as NetworkX, igraph, Gephi, yEd,
// Cytoscape and Neo4j spell it.
package graphml

import (
	"bytes"
	"io"

	"github.com/commtag/commtag/formats/internal/ident"
	"github.com/commtag/commtag/formats/internal/scan"
	"github.com/commtag/commtag/formats/internal/sink"
	"github.com/commtag/commtag/formats/internal/syntax/xmlscan"
	"github.com/commtag/commtag/formats/internal/xmlgraph"
	"github.com/commtag/commtag/graph"
)

type parser struct {
	xmlgraph.Parser
	keys       map[string][xmlgraph.Scopes]*key
	undeclared key
	usedEarly  map[string]bool // the ids that data used without a declaration
	igraph     bool            // igraph wrote the file
	emptyLine  int             // the first line with an empty endpoint
}

// Sniff reports whether head is surely the start of a GraphML file.
func Sniff(head []byte) bool { return xmlscan.Root(head) == "graphml" }

// Read parses the first graph of a GraphML file into s. Nested graphs are
// flattened, and their nodes name the enclosing one in the attribute parent.
func Read(r io.Reader, s *sink.Sink) error {
	p := &parser{Parser: xmlgraph.Parser{Scanner: xmlscan.NewScanner(r), Sink: s, Defaults: "the keys' defaults"},
		keys: map[string][xmlgraph.Scopes]*key{}, usedEarly: map[string]bool{}}
	p.Comment = func(text []byte) { p.igraph = p.igraph || bytes.HasPrefix(text, []byte(" Created by igraph")) }
	s.KeepLabel, s.Finish = true, p.finish
	err := p.File("graphml", p.mainGraph, p.besideGraph)
	if err == nil && p.emptyLine > 0 && !s.Declared(s.Node(nil)) {
		return scan.Errorf(p.emptyLine, "the edge has an empty source or target")
	}
	return err
}

// besideGraph reads any other child of the root.
func (p *parser) besideGraph() error {
	switch string(p.Name) {
	case "key":
		return p.key()
	case "data":
		return p.data(sink.WholeGraph)
	case "node", "edge":
		return p.Errorf("the %s is outside the graph element", string(p.Name))
	}
	return p.Skip()
}

func (p *parser) mainGraph() error {
	if p.igraph {
		p.ReadMarks(ident.ByLabel, ident.ByName)
	} else {
		p.ReadMarks(ident.ByLabel)
	}
	// G is what most programs call a graph that has no name.
	if id, ok := p.Attr("id"); ok && string(id) != "G" {
		p.Sink.GraphAttr("id", sink.Text(id))
	}
	var err error
	if p.Directed, err = p.edgeDefault(false); err != nil {
		return err
	}
	if err := p.ApplyDefaults(sink.WholeGraph); err != nil {
		return err
	}
	return p.graph(sink.WholeGraph, p.Directed)
}

func (p *parser) edgeDefault(inherited bool) (bool, error) {
	switch word, _ := p.Attr("edgedefault"); string(bytes.ToLower(bytes.TrimSpace(word))) {
	case "directed":
		return true, nil
	case "undirected":
		return false, nil
	case "", "mixed":
		return inherited, nil
	default:
		return false, p.Errorf("edgedefault must be directed or undirected, not %s", scan.Quote(word))
	}
}

// graph reads the content of the main graph, or of the one inside node parent.
func (p *parser) graph(parent int, directed bool) error {
	return p.Children(func() error {
		switch string(p.Name) {
		case "edge":
			return p.edge(directed)
		case "node":
			return p.node(parent, directed)
		case "key":
			return p.key()
		case "hyperedge":
			return p.Errorf("hyperedges cannot be read; replace each by a node with an edge to each of its ends")
		case "locator":
			return p.Errorf("the graph's content is in another file, which is not followed")
		case "graph":
			return p.nested(parent, directed)
		case "data":
			if parent == sink.WholeGraph {
				return p.data(sink.WholeGraph)
			}
		}
		return p.unknown()
	})
}

func (p *parser) nested(parent int, directed bool) error {
	directed, err := p.edgeDefault(directed)
	if err != nil {
		return err
	}
	return p.graph(parent, directed)
}

// unknown skips an element, and says so unless it can hold no part of the graph.
func (p *parser) unknown() error {
	if name := string(p.Name); name != "desc" && name != "data" && (name != "port" || p.Sink.Faithful()) {
		p.Sink.Warnf("elements named %s are not read", scan.Quote(name))
	}
	return p.Skip()
}

func (p *parser) finish(d *graph.Document) {
	p.Directions.Mark(d)
	storeEdgeIDs(d, p.EdgeIDs)
}
