package connector

import (
	"encoding/base64"
	"fmt"
	"maps"
	"slices"
	"time"

	"github.com/neo4j/neo4j-go-driver/v5/neo4j"

	"github.com/commtag/commtag/graph"
)

// An attrMaker turns properties into attributes, and remembers which of them
// it had to turn into text.
type attrMaker struct {
	asText nameSet
}

func (m *attrMaker) of(properties map[string]any) graph.Attrs {
	if len(properties) == 0 {
		return nil
	}
	attrs := make(graph.Attrs, 0, len(properties))
	for _, name := range slices.Sorted(maps.Keys(properties)) {
		if value := properties[name]; value != nil {
			attrs = append(attrs, graph.Attr{Name: name, Value: m.value(name, value)})
		}
	}
	return attrs
}

func (m *attrMaker) value(name string, value any) any {
	switch v := value.(type) {
	case nil, bool, int64, float64, string:
		return value
	case []any:
		return listOf(v, func(element any) any { return m.value(name, element) })
	case map[string]any: // this and the next come only from a query's columns
		return m.of(v)
	case neo4j.Entity:
		return m.of(v.GetProperties())
	}
	m.asText.add(name)
	return propertyText(value)
}

// propertyText spells a value of a type that no file format has. Cypher's
// functions, such as datetime, read the temporal ones back.
func propertyText(value any) string {
	const clock = "15:04:05.999999999"
	switch v := value.(type) {
	case []byte:
		return base64.StdEncoding.EncodeToString(v)
	case time.Time:
		text := v.Format(time.RFC3339Nano)
		if zone := v.Location().String(); zone != "Offset" && zone != "UTC" { // "Offset" is the driver's word for none
			text += "[" + zone + "]"
		}
		return text
	case neo4j.Date:
		return v.Time().Format(time.DateOnly)
	case neo4j.LocalDateTime:
		return v.Time().Format(time.DateOnly + "T" + clock)
	case neo4j.LocalTime:
		return v.Time().Format(clock)
	case neo4j.Time:
		return v.Time().Format(clock + "Z07:00")
	case neo4j.Point2D:
		return fmt.Sprintf("SRID=%d;POINT(%v %v)", v.SpatialRefId, v.X, v.Y)
	case neo4j.Point3D:
		return fmt.Sprintf("SRID=%d;POINT(%v %v %v)", v.SpatialRefId, v.X, v.Y, v.Z)
	}
	return fmt.Sprint(value) // a duration prints as ISO 8601
}
