package summary

import "github.com/commtag/commtag/cmd/internal/display"

// Spark is the part of a summary that is about a run on a cluster.
type Spark struct {
	// Contractions counts how often the graph was shrunk before the driver took it.
	Contractions int `json:"contractions"`
}

func (s *Spark) describe(t *display.Table) {
	switch {
	case s == nil:
	case s.Contractions == 0:
		t.Row("Spark", "the driver took the whole graph")
	default:
		t.Row("Spark", "shrunk on the cluster by "+display.Count(s.Contractions, "contraction"))
	}
}
