package graph

import "github.com/commtag/commtag/internal/value/weight"

// Document returns g as an undirected Document, in node order. If g is weighted,
// each edge has the attribute "weight".
func (g *Graph) Document() *Document {
	d := &Document{Nodes: make([]Node, g.Order()), Edges: make([]Edge, 0, g.Size())}
	for v := range g.Order() {
		d.Nodes[v].Name = g.Key(v).String()
		for i, w := range g.Neighbors(v) {
			if int(w) < v {
				continue
			}
			e := Edge{Source: v, Target: int(w)}
			if g.Weighted() {
				e.Attrs = Attrs{{weight.Name, g.Weights(v)[i]}}
			}
			d.Edges = append(d.Edges, e)
		}
	}
	return d
}
