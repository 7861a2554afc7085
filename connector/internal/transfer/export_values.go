package transfer

import (
	"cmp"
	"maps"
	"slices"

	"github.com/neo4j/neo4j-go-driver/v5/neo4j"

	"github.com/commtag/commtag/connector/internal/typed"
	"github.com/commtag/commtag/graph"
	"github.com/commtag/commtag/internal/collect/lists"
	"github.com/commtag/commtag/internal/value/neo4jtypes"
)

// An attrMaker turns properties into attributes, and remembers which of them
// it had to turn into text.
type attrMaker struct {
	asText nameSet
	// unsent are those that the server could not send.
	unsent nameSet
	// fields holds their types, and those of text that only looks like a typed value.
	fields map[neo4jtypes.Field]bool
}

func (m *attrMaker) of(properties map[string]any) graph.Attrs {
	if len(properties) == 0 {
		return nil
	}
	attrs := make(graph.Attrs, 0, len(properties))
	for _, name := range slices.Sorted(maps.Keys(properties)) {
		if value := properties[name]; isPlaceholder(value) {
			m.unsent.add(name)
		} else if value != nil {
			attrs = append(attrs, graph.Attr{Name: name, Value: m.value(name, value)})
			m.noteType(name, value)
		}
	}
	return attrs
}

// isPlaceholder recognises the map that Neo4j sends for a type that is newer than the driver, such as VECTOR.
func isPlaceholder(value any) bool {
	m, _ := value.(map[string]any)
	return len(m) == 2 && m["originalType"] != nil && m["reason"] != nil
}

func (m *attrMaker) value(name string, value any) any {
	switch v := value.(type) {
	case nil, bool, int64, float64, string:
		return value
	case []any:
		return lists.Map(v, func(element any) any { return m.value(name, element) })
	case map[string]any: // this and the next come only from a query's columns
		return m.of(v)
	case neo4j.Entity:
		return m.of(v.GetProperties())
	}
	m.asText.add(name)
	return typed.Text(value)
}

func (m *attrMaker) noteType(name string, value any) {
	suffix := ""
	if list, _ := value.([]any); len(list) > 0 {
		value, suffix = list[0], "[]"
	}
	kind := typed.Name(value)
	if text, ok := value.(string); ok && typed.Parse(text) != nil {
		kind = "string"
	}
	if kind != "" {
		m.fields[neo4jtypes.Field{Name: name, Type: kind + suffix}] = true
	}
}

// mark states the types in the graph attribute of that name, if there are any to state.
func (m *attrMaker) mark(doc *graph.Document, name string) {
	if len(m.fields) > 0 {
		doc.Attrs.Set(name, neo4jtypes.Format(slices.SortedFunc(maps.Keys(m.fields), func(a, b neo4jtypes.Field) int {
			return cmp.Or(cmp.Compare(a.Name, b.Name), cmp.Compare(a.Type, b.Type))
		})))
	}
}
