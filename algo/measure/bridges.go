package measure

import "github.com/commtag/commtag/algo/internal/engine"

// A BridgeScore says how well bridge nodes were found. Each value is in [0, 1].
type BridgeScore struct {
	// Precision is the share of the found bridges that are true.
	Precision float64
	// Recall is the share of the true bridges that were found.
	Recall float64
	// F1 is the harmonic mean of the two.
	F1 float64
}

// Bridges compares the nodes found to be bridges with those that truly are. If
// neither has any, all three values are 1; if only one has none, they are 0.
func Bridges(found, truth []bool) BridgeScore {
	mustMatch(len(found), len(truth))
	var nFound, nTrue, both float64
	for v := range found {
		nFound += float64(engine.Bit(found[v]))
		nTrue += float64(engine.Bit(truth[v]))
		both += float64(engine.Bit(found[v] && truth[v]))
	}
	switch {
	case nFound+nTrue == 0:
		return BridgeScore{Precision: 1, Recall: 1, F1: 1}
	case both == 0:
		return BridgeScore{}
	}
	return BridgeScore{Precision: both / nFound, Recall: both / nTrue, F1: 2 * both / (nFound + nTrue)}
}
