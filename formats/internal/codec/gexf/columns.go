package gexf

import (
	"bytes"
	"cmp"
	"strings"

	"github.com/commtag/commtag/formats/internal/ident"
	"github.com/commtag/commtag/formats/internal/scan"
	"github.com/commtag/commtag/formats/internal/sink"
	"github.com/commtag/commtag/formats/internal/syntax/xmlvalue"
	"github.com/commtag/commtag/internal/remedy"
	"github.com/commtag/commtag/internal/value/weight"
)

// A class is the kind of element that an attribute belongs to.
type class int

const (
	ofNode class = iota
	ofEdge
	classes
)

var classNames = [classes]string{"node", "edge"}

func classOf(v int) class {
	if v == noNode {
		return ofEdge
	}
	return ofNode
}

// A column is a declared attribute.
type column struct {
	id, name string
	kind     xmlvalue.Kind
	list     bool
	warned   bool
}

// A fallback is the default value of an attribute.
type fallback struct {
	name  string
	value sink.Value
}

func (p *parser) declarations() error {
	of := ofNode
	switch word := p.AttrText("class"); strings.ToLower(word) {
	case "node", "":
	case "edge":
		of = ofEdge
	case "graph":
		return p.Skip()
	default:
		return p.Errorf("the class of attributes must be node or edge, not %s", scan.Quote(word))
	}
	return p.each("attribute", func() error { return p.declaration(of) })
}

func (p *parser) declaration(of class) error {
	id, ok := p.Attr("id")
	if !ok {
		return p.Errorf("the attribute has no id")
	}
	c := &column{id: string(id), name: string(id)}
	// Gephi declares its own column of weights with the title "Weight".
	if title, ok := p.Attr("title"); ok && (of == ofNode || c.id != weight.Name) {
		c.name = string(title)
	}
	if of == ofEdge && c.name == networkxKey {
		c.name, p.sink.Multigraph = ident.KeyAttr, true
	}
	item, isList := strings.CutPrefix(strings.ToLower(p.AttrText("type")), "list")
	c.kind, c.list, p.columns[of][c.id] = xmlvalue.Named(item), isList, c
	return p.Children(func() error {
		if string(p.Name) != "default" {
			return p.Skip()
		}
		text, child, err := p.Content()
		if err != nil || child {
			return cmp.Or(err, p.Errorf("the default of %s must be text", scan.Quote(c.name)))
		}
		if x, ok := p.value(c, bytes.Clone(text)); ok && len(bytes.TrimSpace(text)) > 0 {
			p.defaults[of] = append(p.defaults[of], fallback{c.name, x})
		}
		return nil
	})
}

// applyDefaults gives the current element the default values, which its own then replace.
func (p *parser) applyDefaults(v int) error {
	defaults := p.defaults[classOf(v)]
	if err := p.implied.Add(len(defaults), &p.Window, "the attributes' defaults"); err != nil {
		return err
	}
	for _, f := range defaults {
		p.set(v, f.name, f.value)
	}
	return nil
}

func (p *parser) attvalue(v int) error {
	id, ok := p.Attr("for")
	if !ok {
		if id, ok = p.Attr("id"); !ok { // as in GEXF 1.0
			return p.Errorf(`the attvalue has no "for"`)
		}
	}
	c := p.columns[classOf(v)][string(id)]
	if c == nil {
		c = &column{name: p.sink.Name(id)}
		if c.name == weight.Name {
			c.kind = xmlvalue.Real
		}
	}
	text, ok := p.Attr("value")
	if _, isJSON := p.Attr(xmlvalue.JSONMark); isJSON {
		c = &column{name: c.name, kind: xmlvalue.JSON}
	}
	if c.list && len(text) > scan.MaxToken/itemCost {
		return scan.TooLong(p.Line(), "list")
	}
	if x, present := p.value(c, text); ok && present {
		p.set(v, c.name, x)
	}
	if p.isTimed() && (v != noNode && p.sink.WantsNodeAttr(c.name) || v == noNode && p.sink.WantsEdgeAttr(c.name)) && !c.warned {
		c.warned = true
		const changes = "the %s attribute %s changes over time; the value that is listed last is read"
		if v == noNode && p.sink.GuessesWeight(c.name) {
			p.sink.Doubt(changes+", so an edge that ends at 0 is none; %s confirms that, and %s keeps every edge",
				classNames[ofEdge], scan.Quote(c.name), remedy.Weight.To(c.name), remedy.Unweighted)
		} else {
			p.sink.Warnf(changes, classNames[classOf(v)], scan.Quote(c.name))
		}
	}
	return p.Skip()
}

func (p *parser) isTimed() bool {
	for _, a := range p.Attrs {
		switch string(a.Name) {
		case "start", "end", "startopen", "endopen", "timestamp":
			return true
		}
	}
	return false
}

// value types text. It returns false if there is no value.
func (p *parser) value(c *column, text []byte) (sink.Value, bool) {
	if c.list {
		items := []any{}
		for _, item := range splitList(text) {
			x, _, _ := c.kind.Parse(item)
			items = append(items, x.Interface())
		}
		return sink.Any(items), true
	}
	x, present, fits := c.kind.Parse(text)
	if !fits && !c.warned && p.sink.Faithful() {
		c.warned = true
		p.sink.Warnf(xmlvalue.Misfit, p.Line(), scan.Quote(text), scan.Quote(c.name))
	}
	return x, present
}

// itemCost is the memory that an item of a list takes, however short its text.
const itemCost = 16

// splitList reads "[a, 'b, c']" as GEXF 1.3 spells a list, or "a|b" as 1.2 does.
func splitList(text []byte) (items [][]byte) {
	text = bytes.TrimSpace(text)
	separators := ",;"
	if len(text) >= 2 && text[0] == '[' && text[len(text)-1] == ']' {
		text = text[1 : len(text)-1]
	} else if bytes.IndexByte(text, '|') >= 0 {
		separators = "|"
	}
	for text = bytes.TrimSpace(text); len(text) > 0 && string(text) != "<empty>"; text = bytes.TrimSpace(text) {
		item, rest, quoted := cutQuoted(text)
		end := bytes.IndexAny(rest, separators)
		if end < 0 {
			end = len(rest)
		}
		if !quoted {
			item = bytes.TrimSpace(rest[:end])
		}
		items, text = append(items, item), rest[min(end+1, len(rest)):]
	}
	return items
}

// cutQuoted returns the quoted text at the start of text, without its escapes,
// and what follows. If the quote is not closed, it runs to the end.
func cutQuoted(text []byte) (item, rest []byte, quoted bool) {
	if text[0] != '"' && text[0] != '\'' {
		return nil, text, false
	}
	i := 1
	for ; i < len(text) && text[i] != text[0]; i++ {
		if text[i] == '\\' && i+1 < len(text) {
			i++
		}
		item = append(item, text[i])
	}
	return item, text[min(i+1, len(text)):], true
}
