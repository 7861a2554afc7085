package job

import (
	"context"

	"github.com/commtag/commtag/algo/measure"
	"github.com/commtag/commtag/config"
	"github.com/commtag/commtag/formats"
	"github.com/commtag/commtag/graph"
)

// A truth is the known communities of a graph. The nil truth knows none.
type truth struct {
	*formats.Table
}

func (m *monitor) readTruth(ctx context.Context, j config.Job, in *input) (*truth, error) {
	if j.Truth == "" {
		return nil, nil
	}
	table, err := m.readCommunities(ctx, j, in, "--truth", j.Truth)
	if err != nil {
		return nil, err
	}
	return &truth{table}, nil
}

// agreement scores tags on the nodes that have a community on both sides. NMI,
// AMI and F see only the first community of each.
func (t *truth) agreement(tags graph.Tags) *Agreement {
	if t == nil {
		return nil
	}
	a := &Agreement{
		NMI: measure.NMI(tags.Community, t.Community),
		AMI: measure.AMI(tags.Community, t.Community),
		F:   measure.PairF(tags.Community, t.Community),
	}
	known := censusOf(t.Tags)
	a.Communities, a.Unlabeled = known.Communities, known.Unassigned
	if t.Overlapping {
		a.Overlap = t.overlap(tags)
	}
	return a
}

// sharesNodes reports whether some node has a community on both sides.
func (t *truth) sharesNodes(tags graph.Tags) bool {
	for v, c := range t.Community {
		if c != graph.NoCommunity && tags.Community[v] != graph.NoCommunity {
			return true
		}
	}
	return false
}

func (t *truth) overlap(tags graph.Tags) *Overlap {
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
