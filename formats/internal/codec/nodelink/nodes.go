package nodelink

import (
	"strconv"

	"github.com/commtag/commtag/formats/internal/ident"
	"github.com/commtag/commtag/formats/internal/scan"
	"github.com/commtag/commtag/formats/internal/syntax/jsonvalue"
	"github.com/commtag/commtag/internal/value/number"
)

// An id is a JSON value that stands for a node.
type id struct {
	kind idKind
	text []byte // a string's text, or the JSON of any other value
}

type idKind uint8

const (
	noID idKind = iota
	textID
	valueID // a number, a boolean, or an array for Python's tuple
	listID  // the number of an adjacency list
	aliasID // of no node in the file: the name was made up
)

// Two ids that are spelled alike, such as 1 and "1", cannot share a name, so
// the later one's gets one of these after it.
var aliasSuffix = [...]string{textID: " (text)", valueID: " (number)"}

// nodes is what the parser knows of the array "nodes".
type nodes struct {
	nodesRead   bool
	nodeDialect *dialect       // nil before the first node
	listed      []int32        // handles, by position
	kinds       []idKind       // by handle
	aliases     map[string]int // handles plus 1, by aliasKey
	withID      int
	byName      map[string]int // positions of nodes without ids; -1 if the name is repeated

	warnedOfRepeat, warnedOfAlias bool
}

func (p *parser) nodeArray() error {
	if p.nodesRead {
		return p.Errorf(`"nodes" is given twice`)
	}
	p.nodesRead = true
	if c, _ := p.Next(); c == '{' && apocRecord().Match(p.Peek(headSize)) {
		return p.apocValue()
	}
	return p.Array(p.node)
}

func (p *parser) node() error {
	if p.nodeDialect == nil {
		p.nodeDialect = p.dialectOfNode()
	}
	dialect := p.nodeDialect
	if dialect == apoc {
		return p.apocValue()
	}
	p.attrs, p.text = p.attrs[:0], p.text[:0]
	c, _ := p.Next()
	line := p.Line()
	var own id
	var err error
	if c != '{' {
		own, err = p.id("id")
	} else {
		err = p.element("node", dialect, func(member []byte, structural bool) (err error) {
			if structural && string(member) == dialect.id {
				own, err = p.id("id")
				return err
			}
			name := p.sink.Name(member)
			x, err := p.heldValue(p.sink.WantsNodeAttr(name))
			p.attrs = append(p.attrs, attr{name, x})
			return err
		})
	}
	if err != nil {
		return err
	}
	if own.kind == noID && dialect != nodeLink {
		return scan.Errorf(line, "the node has no %q", dialect.id)
	}
	if dialect == networkxCytoscape {
		p.dropRepeatsOf(own)
	}
	if own.kind == noID {
		own = id{valueID, strconv.AppendInt(nil, int64(len(p.listed)), 10)}
		p.noteName()
	} else {
		p.withID++
	}
	v := p.declare(own)
	p.listed = append(p.listed, int32(v))
	for _, a := range p.attrs {
		p.sink.NodeAttr(v, a.name, a.value)
	}
	if err := p.sink.Declare(v, line); err != nil {
		return err
	}
	return p.sink.CheckNodes(int64(len(p.listed)), line)
}

// id reads the id of a node or an endpoint.
func (p *parser) id(what string) (id, error) {
	c, err := p.Next()
	switch {
	case err != nil:
		return id{}, err
	case c == '"':
		text, err := p.String()
		return id{textID, p.hold(text)}, err
	case c == '{' && what != "id":
		return p.embeddedID(what)
	}
	if digits := p.Integer(); digits != nil {
		return id{valueID, p.hold(digits)}, nil
	}
	x, err := p.Value(true)
	if err == nil && x.Interface() == nil {
		err = p.Errorf("the %s is null", what)
	}
	// To Python and JavaScript 1.0 is 1, and pandas turns the one into the other.
	if real, ok := x.Interface().(float64); ok && number.IsWhole(real) {
		return id{valueID, strconv.AppendInt(nil, int64(real), 10)}, err
	}
	return id{valueID, jsonvalue.Append(nil, x.Interface())}, err
}

// embeddedID reads an endpoint that d3 has replaced by its whole node.
func (p *parser) embeddedID(what string) (id, error) {
	var found id
	err := p.Object(func(name []byte) (err error) {
		if string(name) == "id" || string(name) == "index" && found.kind == noID {
			found, err = p.id("id")
		} else {
			_, err = p.Value(false)
		}
		return err
	})
	if err == nil && found.kind == noID {
		err = p.Errorf("the %s is an object without an id", what)
	}
	return found, err
}

func (p *parser) noteName() {
	for _, a := range p.attrs {
		if a.name != ident.ByName {
			continue
		}
		name, position := jsonvalue.Spell(a.value.Interface()), len(p.listed)
		if _, repeated := p.byName[name]; repeated {
			position = -1
		}
		p.byName[name] = position
	}
}

func (p *parser) declare(own id) int {
	v := p.handle(own)
	if v < len(p.kinds) && p.kinds[v] != own.kind && p.aliases[aliasKey(own)] != v+1 {
		p.warnOnce(&p.warnedOfAlias, "the id %s occurs both as text and not; these are two nodes, and the later one's name ends in%s",
			scan.Quote(own.text), aliasSuffix[own.kind])
		for name := string(own.text); v < len(p.kinds); v = p.sink.Node([]byte(name)) {
			name += aliasSuffix[own.kind]
		}
		p.aliases[aliasKey(own)], p.kinds = v+1, append(p.kinds, aliasID)
	} else if v < len(p.kinds) {
		p.warnOnce(&p.warnedOfRepeat, "several nodes have the same id, such as %s, and are read as one", scan.Quote(own.text))
	} else {
		p.kinds = append(p.kinds, own.kind)
	}
	if p.sink.Faithful() {
		p.sink.SetID(v, own.value())
	}
	return v
}

func aliasKey(own id) string { return string(own.text) + aliasSuffix[own.kind] }

// handle returns the node with this id, or else with one that is spelled alike.
func (p *parser) handle(own id) int {
	if len(p.aliases) > 0 {
		if v := p.aliases[aliasKey(own)]; v > 0 {
			return v - 1
		}
	}
	return p.sink.Node(own.text)
}

func (i id) value() any {
	if i.kind == textID {
		return string(i.text)
	}
	x, _ := jsonvalue.Parse(i.text) // cannot fail: the text was written by Append
	return x
}
