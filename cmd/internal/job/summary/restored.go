package summary

import "github.com/commtag/commtag/cmd/internal/display"

// StartRestored is the Summary.Start of a run that detected nothing, and
// BridgesRestored its BridgeRule if the bridges are the table's too.
const (
	StartRestored   = "restored"
	BridgesRestored = "table"
)

// Restored says how a restored table fits the selection.
type Restored struct {
	Table string `json:"table"`
	// Untagged counts the selected nodes that the table lacks, and Unknown its rows about other nodes.
	Untagged int `json:"untagged"`
	Unknown  int `json:"unknown"`
}

func (r *Restored) describe(t *display.Table) {
	if r != nil && r.Untagged > 0 {
		t.Fact("", "the table lacks %s, left without tags", display.Count(r.Untagged, "selected node"))
	}
}
