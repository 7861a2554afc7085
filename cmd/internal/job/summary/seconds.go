package summary

import (
	"fmt"

	"github.com/commtag/commtag/cmd/internal/display"
)

// Seconds is the time that each phase took. Read includes building the graph.
type Seconds struct {
	Read float64 `json:"read"`
	// Link is the time for making links of the edges or of the nodes' attributes, if that was asked for.
	Link    float64 `json:"link,omitempty"`
	Detect  float64 `json:"detect"`
	Bridges float64 `json:"bridges"`
	Write   float64 `json:"write"`
	Total   float64 `json:"total"`
}

func (s Seconds) text() string {
	if s.Total < 1 {
		return display.Seconds(s.Total)
	}
	read := display.Seconds(s.Read)
	if s.Link > 0 {
		read += ", link " + display.Seconds(s.Link)
	}
	return fmt.Sprintf("%s: read %s, detect %s, bridges %s, write %s", display.Seconds(s.Total),
		read, display.Seconds(s.Detect), display.Seconds(s.Bridges), display.Seconds(s.Write))
}
