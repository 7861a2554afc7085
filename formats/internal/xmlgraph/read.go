// Package xmlgraph holds what GraphML and GEXF have in common. Both declare a type and
// perhaps a default for each attribute, give its values as text, and may nest their nodes.
package xmlgraph

import (
	"github.com/commtag/commtag/formats/internal/ident"
	"github.com/commtag/commtag/formats/internal/scan"
	"github.com/commtag/commtag/formats/internal/sink"
	"github.com/commtag/commtag/formats/internal/syntax/xmlscan"
)

// What the formats cannot say is said by XML attributes that other readers ignore.
const (
	NamesMark      = "commtag:names"      // on the graph: what names the nodes
	MultigraphMark = "commtag:multigraph" // on the graph: it calls itself one
	JSONMark       = "commtag:json"       // on a value: it is JSON, because its declared type cannot hold it
)

// A Scope is the kind of element that an attribute belongs to.
type Scope int

// The scopes, and their number.
const (
	OfGraph Scope = iota
	OfNode
	OfEdge
	Scopes
)

func (s Scope) String() string { return [Scopes]string{"graph", "node", "edge"}[s] }

// ScopeOf returns the scope of an owner, as sink.Sink.Attr takes it.
func ScopeOf(owner int) Scope {
	switch owner {
	case sink.WholeGraph:
		return OfGraph
	case sink.NextEdge:
		return OfEdge
	}
	return OfNode
}

// An Attribute is one that a file declares.
type Attribute struct {
	Name   string
	Kind   Kind
	Warned bool
}

// A Parser does the part of reading that does not depend on the format.
type Parser struct {
	*xmlscan.Scanner
	Sink *sink.Sink
	// Defaults is what an error calls the format's default values.
	Defaults string
	// Directed is the graph's default.
	Directed   bool
	Directions ident.Directions
	// EdgeIDs are by edge, for a Document only.
	EdgeIDs []string

	defaults [Scopes][]fallback
	implied  scan.Implied
}

// A fallback is the default value of an attribute.
type fallback struct {
	name  string
	value sink.Value
}

// File reads a whole file. Of the root's children, the first graph goes to graph and the rest to other.
func (p *Parser) File(root string, graph, other func() error) error {
	found := false
	child := func() error {
		if string(p.Name) != "graph" {
			return other()
		}
		if found {
			p.Sink.Warn("the file holds several graphs; only the first is read")
			return other()
		}
		found = true
		return graph()
	}
	err := p.Children(func() error {
		if string(p.Name) != root {
			return p.Errorf("expected the element %s, but found %s", root, scan.Quote(p.Name))
		}
		return p.Children(child)
	})
	if err != nil {
		return err
	}
	if !found {
		return p.Errorf("there is no graph element in the file")
	}
	p.Directions.Settle(p.Sink, p.Directed)
	ident.WarnOfUndeclared(p.Sink)
	return nil
}

// ReadMarks reads ours in the graph's tag. Without one, the nodes are named by the usual attributes.
func (p *Parser) ReadMarks(usual ...string) {
	p.Sink.NameBy(usual...)
	if by, stated := p.Attr(NamesMark); stated {
		p.Sink.NameBy(ident.NameBy(string(by))...)
	}
	_, p.Sink.Multigraph = p.Attr(MultigraphMark)
}

// Node declares the current element as a node, which lies in another or in sink.WholeGraph.
func (p *Parser) Node(id []byte, parent int) (int, error) {
	v := p.Sink.Node(id)
	if p.Sink.Declared(v) {
		p.Sink.Warnf("several nodes have the id %s, and are read as one", scan.Quote(id))
	} else if err := p.ApplyDefaults(v); err != nil {
		return 0, err
	}
	if parent != sink.WholeGraph {
		p.Sink.NodeAttr(v, "parent", sink.Any(p.Sink.ID(parent).String()))
	}
	return v, p.Sink.Declare(v, p.Line())
}

// AddDefault notes the default value of an attribute.
func (p *Parser) AddDefault(s Scope, name string, x sink.Value) {
	p.defaults[s] = append(p.defaults[s], fallback{name, x})
}

// ApplyDefaults gives the current element the default values, which its own then replace.
func (p *Parser) ApplyDefaults(owner int) error {
	defaults := p.defaults[ScopeOf(owner)]
	for _, f := range defaults {
		p.Sink.Attr(owner, f.name, f.value)
	}
	return p.implied.Add(len(defaults), &p.Window, p.Defaults)
}

// Misfit warns, once for each attribute, of text that does not have its type.
func (p *Parser) Misfit(a *Attribute, text []byte) {
	if !a.Warned && p.Sink.Faithful() {
		a.Warned = true
		p.Sink.Warnf("line %d: %s does not have the type that is declared for %s; such values are kept as text",
			p.Line(), scan.Quote(text), scan.Quote(a.Name))
	}
}
