package gexf

import (
	"bytes"
	"cmp"
	"strings"

	"github.com/commtag/commtag/formats/internal/ident"
	"github.com/commtag/commtag/formats/internal/scan"
	"github.com/commtag/commtag/formats/internal/sink"
	"github.com/commtag/commtag/formats/internal/xmlgraph"
	"github.com/commtag/commtag/internal/remedy"
	"github.com/commtag/commtag/internal/value/weight"
)

// A column is a declared attribute.
type column struct {
	xmlgraph.Attribute
	list bool
}

func (p *parser) declarations() error {
	of := xmlgraph.OfNode
	switch word := p.AttrText("class"); strings.ToLower(word) {
	case "node", "":
	case "edge":
		of = xmlgraph.OfEdge
	case "graph":
		return p.Skip()
	default:
		return p.Errorf("the class of attributes must be node or edge, not %s", scan.Quote(word))
	}
	return p.each("attribute", func() error { return p.declaration(of) })
}

func (p *parser) declaration(of xmlgraph.Scope) error {
	id, ok := p.Attr("id")
	if !ok {
		return p.Errorf("the attribute has no id")
	}
	item, isList := strings.CutPrefix(strings.ToLower(p.AttrText("type")), "list")
	c := &column{xmlgraph.Attribute{Name: string(id), Kind: xmlgraph.Named(item)}, isList}
	p.columns[of][string(id)] = c
	// Gephi declares its own column of weights with the title "Weight".
	if title, ok := p.Attr("title"); ok && (of == xmlgraph.OfNode || string(id) != weight.Name) {
		c.Name = string(title)
	}
	if of == xmlgraph.OfEdge && c.Name == networkxKey {
		c.Name, p.Sink.Multigraph = ident.KeyAttr, true
	}
	return p.Children(func() error {
		if string(p.Name) != "default" {
			return p.Skip()
		}
		text, child, err := p.Content()
		if err != nil || child {
			return cmp.Or(err, p.Errorf("the default of %s must be text", scan.Quote(c.Name)))
		}
		if x, ok := p.value(c, bytes.Clone(text)); ok && len(bytes.TrimSpace(text)) > 0 {
			p.AddDefault(of, c.Name, x)
		}
		return nil
	})
}

func (p *parser) attvalue(v int) error {
	id, ok := p.Attr("for")
	if !ok {
		if id, ok = p.Attr("id"); !ok { // as in GEXF 1.0
			return p.Errorf(`the attvalue has no "for"`)
		}
	}
	c := p.columns[xmlgraph.ScopeOf(v)][string(id)]
	if c == nil {
		c = &column{Attribute: xmlgraph.Attribute{Name: p.Sink.Name(id)}}
		if c.Name == weight.Name {
			c.Kind = xmlgraph.Real
		}
	}
	text, ok := p.Attr("value")
	if _, isJSON := p.Attr(xmlgraph.JSONMark); isJSON {
		c = &column{Attribute: xmlgraph.Attribute{Name: c.Name, Kind: xmlgraph.JSON}}
	}
	if c.list && len(text) > scan.MaxToken/itemCost {
		return scan.TooLong(p.Line(), "list")
	}
	if x, present := p.value(c, text); ok && present {
		p.Sink.Attr(v, c.Name, x)
	}
	if p.isTimed() && p.Sink.Wants(v, c.Name) && !c.Warned {
		c.Warned = true
		const changes = "the %s attribute %s changes over time; the value that is listed last is read"
		if v == sink.NextEdge && p.Sink.GuessesWeight(c.Name) {
			p.Sink.Doubt(changes+", so an edge that ends at 0 is none; %s confirms that, and %s keeps every edge",
				xmlgraph.OfEdge, scan.Quote(c.Name), remedy.Weight.To(c.Name), remedy.Unweighted)
		} else {
			p.Sink.Warnf(changes, xmlgraph.ScopeOf(v), scan.Quote(c.Name))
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
			x, _, _ := c.Kind.Parse(item)
			items = append(items, x.Interface())
		}
		return sink.Any(items), true
	}
	x, present, fits := c.Kind.Parse(text)
	if !fits {
		p.Misfit(&c.Attribute, text)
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
