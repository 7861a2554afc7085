package summary

import (
	"fmt"

	"github.com/commtag/commtag/cmd/internal/display"
)

// Seconds is the time that each phase took. Read includes building the graph.
type Seconds struct {
	Read    float64 `json:"read"`
	Detect  float64 `json:"detect"`
	Bridges float64 `json:"bridges"`
	Write   float64 `json:"write"`
	Total   float64 `json:"total"`
}

func (s Seconds) text() string {
	if s.Total < 1 {
		return display.Seconds(s.Total)
	}
	return fmt.Sprintf("%s: read %s, detect %s, bridges %s, write %s", display.Seconds(s.Total),
		display.Seconds(s.Read), display.Seconds(s.Detect), display.Seconds(s.Bridges), display.Seconds(s.Write))
}
