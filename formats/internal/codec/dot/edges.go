package dot

import (
	"slices"

	"github.com/commtag/commtag/formats/internal/ident"
	"github.com/commtag/commtag/formats/internal/sink"
	"github.com/commtag/commtag/formats/internal/syntax/jsonvalue"
	"github.com/commtag/commtag/graph"
)

type edge struct {
	source, target, line int
	defaults, attrs      graph.Attrs // shared with other edges
}

type identity struct {
	ends [2]int
	key  string
}

func identify(source, target int, directed bool, key string) identity {
	if !directed && source > target {
		source, target = target, source
	}
	return identity{[2]int{source, target}, key}
}

// addEdge merges an edge that is stated again. In a strict graph an edge with the same
// ends is the same edge, and in any other one with the same ends and key.
func (p *parser) addEdge(e edge) error {
	key, keyed := e.attrs.Get(ident.KeyAttr)
	if p.strict || keyed {
		id := identify(e.source, e.target, p.sink.Directed, "")
		if !p.strict {
			id.key = jsonvalue.Spell(key)
		}
		if i, known := p.heldAt[id]; known {
			p.held[i].attrs = sink.Distinct(slices.Concat(p.held[i].attrs, e.attrs))
			return p.imply(len(p.held[i].attrs))
		}
		p.heldAt[id] = len(p.held)
	} else if p.held == nil {
		return p.emit(e)
	}
	p.held = append(p.held, e)
	return p.sink.CheckEdges(p.sink.Size()+int64(len(p.held)), e.line)
}

func (p *parser) emit(e edge) error {
	if p.drawing.drops(e) {
		return nil
	}
	for _, attrs := range [2]graph.Attrs{e.defaults, e.attrs} {
		for _, a := range attrs {
			if a.Value == any(ownName{}) {
				continue
			}
			p.sink.Multigraph = p.sink.Multigraph || a.Name == ident.KeyAttr && !p.strict
			p.sink.EdgeAttr(a.Name, sink.Any(a.Value))
		}
	}
	return p.sink.Edge(e.source, e.target, e.line)
}
