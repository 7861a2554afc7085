package writeback

import (
	"context"
	"fmt"
	"slices"

	"github.com/commtag/commtag/connector"
	"github.com/commtag/commtag/internal/remedy"
	"github.com/commtag/commtag/writeback/internal/record"
)

// checkLoss compares the number of selected nodes that have a community with that
// of the job's last run, which is how a broken load shows.
func (r *run) checkLoss(ctx context.Context, tagged int) error {
	if r.entry.UnfinishedFirstRun() {
		return nil
	}
	before := r.entry.Nodes
	if tagged == 0 && before == 0 {
		lost, err := r.lostAllOfVersion1(ctx)
		if err != nil || !lost {
			return err
		}
		before = r.pulled.Graph.Order()
	}
	r.report.Lost = max(0, before-tagged)
	if err := r.opt.guards().CheckLoss(r.report.Lost, before); err != nil {
		return err
	}
	const largeLoss = 0.25
	switch lost := r.report.Lost; {
	case lost == 0:
	case tagged == 0:
		r.warnf(ctx, "an earlier run succeeded, but no selected node has a tag any more, so every community gets a new id; %s or %s stops such a run",
			remedy.MaxChanged, remedy.MaxLost)
	case float64(lost) > largeLoss*float64(before):
		r.warnf(ctx, "%d of the last run's %d nodes (%.0f%%) are gone or have lost their tags; %s stops such a run",
			lost, before, 100*float64(lost)/float64(before), remedy.MaxLost)
	}
	return nil
}

// lostAllOfVersion1 judges by a record that knows no job. Untagged nodes might be
// those of a new job, unless the labels were tagged and none of their nodes still is.
func (r *run) lostAllOfVersion1(ctx context.Context) (bool, error) {
	labelSets := r.pulled.LabelSets()
	claimed := func(labels []string) bool { return r.record.Claims.Cover(labels, r.property) }
	if len(r.record.Jobs) > 0 || !r.record.Succeeded || !slices.ContainsFunc(labelSets, claimed) {
		return false, nil
	}
	tagged, err := r.bulk.CountNodes(ctx, fmt.Sprintf("%s AND n.%s IS NOT NULL", record.HasLabels(labelSets...), connector.Quote(r.property)))
	return tagged == 0, err
}
