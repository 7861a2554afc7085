package nodelink

import "github.com/commtag/commtag/graph"

// Neo4j Browser exports the rows of a query with their nodes and relationships as the
// JavaScript driver holds them, alone or within lists and paths. They differ from APOC's
// records only in the names of their members.

// fromBrowser returns such a node or relationship as APOC's record, and any other object as it is.
func fromBrowser(o object) object {
	id, start, end := "identity", "start", "end"
	if !o.has(id) { // Neo4j's HTTP API has only element ids.
		id, start, end = "elementId", "startNodeElementId", "endNodeElementId"
	}
	if !o.has(id) || !o.has("properties") {
		return o
	}
	properties := graph.Attrs(asObject(o.get("properties")))
	for i, a := range properties {
		properties[i].Value = plainInteger(a.Value)
	}
	record := object{{Name: "id", Value: plainInteger(o.get(id))}, {Name: "properties", Value: properties}}
	switch {
	case o.has("labels"):
		return append(record, object{{Name: "type", Value: "node"}, {Name: "labels", Value: o.get("labels")}}...)
	case o.has("type") && o.has(start):
		return append(record, object{{Name: "type", Value: "relationship"}, {Name: "label", Value: o.get("type")},
			{Name: "start", Value: plainInteger(o.get(start))}, {Name: "end", Value: plainInteger(o.get(end))}}...)
	}
	return o
}

// plainInteger joins the halves in which the driver keeps an integer.
func plainInteger(value any) any {
	halves := asObject(value)
	low, hasLow := halves.get("low").(int64)
	high, hasHigh := halves.get("high").(int64)
	if len(halves) != 2 || !hasLow || !hasHigh {
		return value
	}
	return high<<32 | int64(uint32(low))
}
