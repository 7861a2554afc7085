// Package gml reads and writes the Graph Modelling Language, as NetworkX,
// igraph, Gephi, yEd, Cytoscape and OGDF spell it.
package gml

import (
	"bytes"
	"io"
	"slices"
	"strings"

	"github.com/commtag/commtag/formats/internal/ident"
	"github.com/commtag/commtag/formats/internal/scan"
	"github.com/commtag/commtag/formats/internal/sink"
	"github.com/commtag/commtag/graph"
)

type parser struct {
	lexer
	sink    *sink.Sink
	element block    // the current node or edge
	blocks  []*block // nested ones, by depth

	directionStated bool
	someArc         bool  // an edge says that it is directed
	someLabel       bool  // a node has a label
	mentioned       []int // by handle, the line of the first mention
}

// Sniff reports whether head is surely the start of a GML file.
func Sniff(head []byte) bool {
	p := newParser(scan.WindowOf(head), nil)
	for {
		key, _ := p.key()
		c, _ := p.peek()
		switch {
		case key == nil:
			return false
		case c == '[':
			return bytes.EqualFold(key, []byte("graph"))
		case c == '"':
			if _, err := p.quoted(); err != nil {
				return false
			}
		default:
			if _, ok := literal(p.Take(p.Span(0, inWord))); !ok {
				return false
			}
		}
	}
}

func newParser(w scan.Window, s *sink.Sink) *parser {
	return &parser{lexer: lexer{Window: w}, sink: s, element: block{cost: new(int)}}
}

// Read parses GML into s.
func Read(r io.Reader, s *sink.Sink) error {
	p := newParser(scan.NewWindow(r), s)
	s.NameBy("label")
	s.Finish = finish
	if err := p.file(); err != nil {
		return err
	}
	for v, line := range p.mentioned {
		if !s.Declared(v) {
			return scan.Errorf(line, "the edge names the id %s, but no node has it", scan.Quote(s.ID(v).String()))
		}
	}
	s.KeepLabel = !p.someLabel
	if !p.directionStated {
		s.Directed = p.someArc
	}
	if p.innerQuotes > 0 {
		s.Warnf("line %d: quotes inside a string are not escaped, and are read as part of its text", p.innerQuotes)
	}
	return nil
}

func (p *parser) file() error {
	found, outside := false, block{cost: new(int)}
	err := p.keys(func(key []byte) error {
		if !bytes.EqualFold(key, []byte("graph")) {
			return p.outsideAttr(&outside, p.sink.Name(key))
		}
		if found {
			p.sink.Warn("the file holds several graphs; only the first is read")
			return p.attr(&outside, "graph", false)
		}
		found = true
		return p.graph()
	})
	if err == nil && !found {
		return p.Errorf("there is no graph [ ... ] in the file")
	}
	return err
}

// outsideAttr reads a key beside the graph, where OGDF states the direction.
func (p *parser) outsideAttr(outside *block, name string) error {
	switch {
	case name == "node" || name == "edge":
		return p.Errorf("the %s is outside the graph; there may be one ] too many before it", name)
	case name == "directed" && !p.directionStated:
		p.directionStated = true
		return p.flag(name, &p.sink.Directed)
	}
	return p.graphAttr(outside, name, false)
}

// graphAttr is attr, but also notes what the file's Creator implies.
func (p *parser) graphAttr(b *block, name string, keep bool) error {
	if err := p.attr(b, name, keep || name == "Creator"); err != nil || name != "Creator" {
		return err
	}
	i, _ := b.index.Place(name)
	creator, _ := b.fields[i].result().Interface().(string)
	p.gephi = p.gephi || strings.HasPrefix(creator, "Gephi") && p.sink.Order() == 0
	if strings.HasPrefix(creator, "igraph") && p.sink.Order() == 0 {
		p.sink.NameBy("label", "name")
	}
	return nil
}

func (p *parser) graph() error {
	attrs := block{cost: new(int)}
	err := p.block("graph", func(key []byte) error {
		switch {
		case string(key) == "edge" || bytes.EqualFold(key, []byte("edge")) && p.atBlock(&key):
			return p.edge()
		case string(key) == "node" || bytes.EqualFold(key, []byte("node")) && p.atBlock(&key):
			return p.node()
		case string(key) == "directed":
			p.directionStated = true
			return p.flag("directed", &p.sink.Directed)
		case string(key) == "multigraph":
			return p.flag("multigraph", &p.sink.Multigraph)
		}
		return p.graphAttr(&attrs, p.sink.Name(key), p.sink.Faithful())
	})
	for _, f := range attrs.fields {
		p.sink.GraphAttr(f.name, f.result())
	}
	return err
}

// atBlock reports whether a block follows key, which it keeps valid.
func (p *parser) atBlock(key *[]byte) bool {
	*key = bytes.Clone(*key)
	c, _ := p.peek()
	return c == '['
}

func (p *parser) flag(name string, value *bool) error {
	p.element.reset()
	if err := p.attr(&p.element, name, true); err != nil {
		return err
	}
	var ok bool
	if *value, ok = truth(p.element.fields[0].value); !ok {
		return p.Errorf("%s must be 0 or 1", name)
	}
	return nil
}

func truth(x sink.Value) (value, ok bool) {
	switch x.Interface() {
	case int64(1), 1.0, true, "1", "true", "True":
		return true, true
	case int64(0), 0.0, false, "0", "false", "False":
		return false, true
	}
	return false, false
}

func finish(d *graph.Document) {
	ident.TidyKeys(d)
	if implied := defaultIDs(d); allIDs(d, func(v int, id any) bool { return id == any(implied[v]) }) {
		for v := range d.Nodes {
			d.Nodes[v].ID = nil
		}
	}
	for _, n := range d.Nodes {
		if i := bridgeAttr(n.Attrs); i >= 0 && (n.Attrs[i].Value == int64(0) || n.Attrs[i].Value == int64(1)) {
			n.Attrs[i].Value = n.Attrs[i].Value == int64(1)
		}
	}
}

// allIDs reports whether ok holds for the id that each node had in its file.
func allIDs(d *graph.Document, ok func(v int, id any) bool) bool {
	for v, n := range d.Nodes {
		id := n.ID
		if number, isInt := graph.ParseKey(n.Name).Int(); id == nil && isInt {
			id = number
		}
		if !ok(v, id) {
			return false
		}
	}
	return true
}

// bridgeAttr returns where a tagged node has its attribute bridge, or -1. That
// attribute is known to be a boolean, although GML has none.
func bridgeAttr(attrs graph.Attrs) int {
	if _, tagged := attrs.Get("community"); !tagged {
		return -1
	}
	return slices.IndexFunc(attrs, func(a graph.Attr) bool { return a.Name == "bridge" })
}
