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

// mergedEdges are those that may be stated again. In a strict graph an edge with the same
// ends is the same edge, and in any other one with the same ends and key.
type mergedEdges struct {
	edges []edge
	place map[identity]int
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

func (p *parser) addEdge(e edge) error {
	key, keyed := e.attrs.Get(ident.KeyAttr)
	recurs := p.strict || keyed
	if p.merged == nil {
		if !recurs {
			return p.emit(e)
		}
		p.merged = &mergedEdges{place: map[identity]int{}}
	}
	m := p.merged
	if recurs {
		id := identify(e.source, e.target, p.sink.Directed, "")
		if !p.strict {
			id.key = jsonvalue.Spell(key)
		}
		if i, known := m.place[id]; known {
			m.edges[i].attrs = sink.Distinct(slices.Concat(m.edges[i].attrs, e.attrs))
			return p.imply(len(m.edges[i].attrs))
		}
		m.place[id] = len(m.edges)
	}
	m.edges = append(m.edges, e)
	return p.sink.CheckEdges(p.sink.Size()+int64(len(m.edges)), e.line)
}

func (p *parser) flushMerged() error {
	if p.merged == nil {
		return nil
	}
	for _, e := range p.merged.edges {
		if err := p.emit(e); err != nil {
			return err
		}
	}
	return nil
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
