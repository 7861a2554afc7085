package summary

import (
	"github.com/commtag/commtag/algo/measure"
	"github.com/commtag/commtag/cmd/internal/display"
	"github.com/commtag/commtag/formats"
	"github.com/commtag/commtag/graph"
)

// Agreement says how well a result agrees with the known communities.
type Agreement struct {
	NMI float64 `json:"nmi"`
	AMI float64 `json:"ami"`
	F   float64 `json:"f"`
	// Overlap is nil unless some node is known to be in several communities.
	*Overlap
	// Communities counts the known communities.
	Communities int `json:"communities"`
	// Unlabeled counts the nodes without a known community, which are left out.
	Unlabeled int `json:"unlabeled"`
}

// Overlap is the part of an Agreement that is about overlapping communities.
type Overlap struct {
	OverlappingNMI  float64 `json:"overlapping_nmi"`
	BridgePrecision float64 `json:"bridge_precision"`
	BridgeRecall    float64 `json:"bridge_recall"`
	BridgeF1        float64 `json:"bridge_f1"`
}

// AgreementOf scores tags on the nodes that have a community on both sides. NMI,
// AMI and F see only the first community of each. Without a table it returns nil.
func AgreementOf(t *formats.Table, tags graph.Tags) *Agreement {
	a := partitionAgreement(t, tags.Community)
	if a != nil && t.Overlapping {
		a.Overlap = overlapOf(t, tags)
	}
	return a
}

func partitionAgreement(t *formats.Table, community []int64) *Agreement {
	if t == nil {
		return nil
	}
	known := CensusOf(t.Tags)
	return &Agreement{
		NMI: measure.NMI(community, t.Community), AMI: measure.AMI(community, t.Community), F: measure.PairF(community, t.Community),
		Communities: known.Communities, Unlabeled: known.Unassigned,
	}
}

func overlapOf(t *formats.Table, tags graph.Tags) *Overlap {
	var found, planted []bool
	for v, c := range t.Community {
		if c != graph.NoCommunity && tags.Community[v] != graph.NoCommunity {
			found, planted = append(found, tags.Bridge[v]), append(planted, t.Bridge[v])
		}
	}
	bridges := measure.Bridges(found, planted)
	return &Overlap{
		OverlappingNMI:  measure.OverlappingNMI(measure.Memberships(tags), measure.Memberships(t.Tags)),
		BridgePrecision: bridges.Precision, BridgeRecall: bridges.Recall, BridgeF1: bridges.F1,
	}
}

// Describe adds the scores to t, unless a is nil.
func (a *Agreement) Describe(t *display.Table) {
	if a == nil {
		return
	}
	t.Fact("Truth", "NMI %s, AMI %s, pair F %s, against %s",
		ScoreText(a.NMI), ScoreText(a.AMI), ScoreText(a.F), display.Count(a.Communities, "known community"))
	if a.Overlap != nil {
		t.Fact("", "overlapping NMI %s; bridge precision %s, recall %s, F1 %s",
			ScoreText(a.OverlappingNMI), ScoreText(a.BridgePrecision), ScoreText(a.BridgeRecall), ScoreText(a.BridgeF1))
	}
	a.DescribeGaps(t)
}

// DescribeGaps says how many nodes the scores leave out.
func (a *Agreement) DescribeGaps(t *display.Table) {
	if a.Unlabeled > 0 {
		t.Fact("", "leaving out %s with no known community", display.Count(a.Unlabeled, "node"))
	}
}
