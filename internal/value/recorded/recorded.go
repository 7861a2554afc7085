// Package recorded names the ways to read edges in a job record, alike for files, Neo4j and Spark.
package recorded

import (
	"maps"
	"strings"

	"github.com/commtag/commtag/internal/collect/lists"
	"github.com/commtag/commtag/internal/value/weight"
)

// Edges holds the options, of formats.ReadOptions or connector.Selection, that decide the communities.
type Edges struct {
	Weight                   string
	Unweighted, CountRepeats bool
	Via                      []string
	Time, DateOrder          string
}

// Settings returns those that are not the defaults, for lasting.Task.Settings.
func (e Edges) Settings() map[string]string {
	s := map[string]string{"via": strings.Join(lists.SortedSet(e.Via), " "), "time": e.Time, "date_order": e.DateOrder}
	if e.Weight != weight.Name {
		s["weight"] = e.Weight
	}
	if e.Unweighted {
		s["unweighted"] = "true"
	}
	if e.CountRepeats {
		s["count_repeats"] = "true"
	}
	maps.DeleteFunc(s, func(_, value string) bool { return value == "" })
	return s
}
