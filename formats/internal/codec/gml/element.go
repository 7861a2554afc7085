package gml

import (
	"github.com/commtag/commtag/formats/internal/ident"
	"github.com/commtag/commtag/formats/internal/scan"
	"github.com/commtag/commtag/internal/value/number"
)

const absent = -1

func (p *parser) node() error {
	line, v := p.Line(), absent
	p.element.reset()
	err := p.block("node", func(key []byte) error {
		if string(key) == "id" {
			return p.reference(&v, "id", line)
		}
		name := p.sink.Name(key)
		return p.attr(&p.element, name, p.sink.WantsNodeAttr(name))
	})
	switch {
	case err != nil:
		return err
	case v == absent:
		return scan.Errorf(line, "the node has no id")
	case p.sink.Declared(v):
		return scan.Errorf(line, "an earlier node has the id %s too", scan.Quote(p.sink.ID(v).String()))
	}
	for i := range p.element.fields {
		f := &p.element.fields[i]
		p.someLabel = p.someLabel || f.name == "label"
		p.sink.NodeAttr(v, f.name, f.result())
	}
	return p.sink.Declare(v, line)
}

func (p *parser) edge() error {
	line, v, w := p.Line(), absent, absent
	p.element.reset()
	err := p.block("edge", func(key []byte) error {
		switch string(key) {
		case "source":
			return p.reference(&v, "source", line)
		case "target":
			return p.reference(&w, "target", line)
		}
		name := p.sink.Name(key)
		return p.attr(&p.element, name, p.sink.WantsEdgeAttr(name) || name == ident.DirectedAttr)
	})
	switch {
	case err != nil:
		return err
	case v == absent:
		return scan.Errorf(line, "the edge has no source")
	case w == absent:
		return scan.Errorf(line, "the edge has no target")
	}
	for i := range p.element.fields {
		f := &p.element.fields[i]
		if f.name == ident.DirectedAttr && !p.someArc {
			p.someArc, _ = truth(f.value)
		}
		p.sink.EdgeAttr(f.name, f.result())
	}
	return p.sink.Edge(v, w, line)
}

// reference reads a node's id, and sets v to its handle.
func (p *parser) reference(v *int, key string, line int) error {
	if *v != absent {
		return p.Errorf("%s is given twice; a ] may be missing", key)
	}
	c, err := p.idStart(key)
	if err != nil {
		return err
	}
	switch c {
	case '[':
		return p.Errorf("%s must be a number or text, not a block", key)
	case '"':
		raw, err := p.quoted()
		if err != nil {
			return err
		}
		*v = p.sink.Node(p.decode(raw))
	default:
		id := p.unquoted()
		if n, ok := number.Int(id); ok && !p.gephi {
			*v = p.sink.IntNode(n)
		} else {
			*v = p.sink.Node(id)
		}
	}
	if *v == len(p.mentioned) {
		p.mentioned = append(p.mentioned, line)
	}
	return nil
}

// idStart is valueStart, but a Gephi id may look like a comment or a block.
func (p *parser) idStart(key string) (byte, error) {
	if p.gephi {
		p.Take(p.Span(0, scan.Blank))
		if next := p.Peek(1); len(next) > 0 && (next[0] == '#' || next[0] == '[') {
			return '#', nil
		}
	}
	return p.valueStart(key)
}
