package gexf

import (
	"slices"

	"github.com/commtag/commtag/formats/internal/syntax/jsonvalue"
	"github.com/commtag/commtag/graph"
)

// vizAttr is the attribute for colour, position, size and shape, laid out as NetworkX has it.
const vizAttr = "viz"

var shapes = []string{"disc", "square", "triangle", "diamond", "solid", "dotted", "dashed", "double"}

// isViz reports whether a can be written as elements of GEXF's viz module.
func isViz(a graph.Attr) bool {
	parts, _ := a.Value.(graph.Attrs)
	return a.Name == vizAttr && len(parts) > 0 && !slices.ContainsFunc(parts, func(part graph.Attr) bool { return !isVizPart(part) })
}

func isVizPart(part graph.Attr) bool {
	switch part.Name {
	case "size", "thickness":
		return isNumber(part.Value)
	case "shape":
		shape, _ := part.Value.(string)
		return slices.Contains(shapes, shape)
	case "color":
		return areNumbers(part.Value, "r", "g", "b", "a")
	case "position":
		return areNumbers(part.Value, "x", "y", "z")
	}
	return false
}

func areNumbers(value any, names ...string) bool {
	attrs, ok := value.(graph.Attrs)
	return ok && !slices.ContainsFunc(attrs, func(a graph.Attr) bool { return !slices.Contains(names, a.Name) || !isNumber(a.Value) })
}

func (w *writer) viz(parts graph.Attrs) {
	for _, part := range parts {
		values, ok := part.Value.(graph.Attrs)
		if !ok {
			values = graph.Attrs{{Name: "value", Value: part.Value}}
		}
		w.Put("        <viz:", part.Name)
		for _, a := range values {
			w.Attr(a.Name, jsonvalue.Spell(a.Value))
		}
		w.Put("/>\n")
	}
}
