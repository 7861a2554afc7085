package writeback

import (
	"context"

	"github.com/commtag/commtag/writeback/internal/communitynodes"
)

// CommunityNodeChanges count what a run did to the community nodes, or would do:
// the nodes Created, Updated and Deleted, and likewise RelationshipsCreated,
// RelationshipsUpdated and RelationshipsDeleted.
type CommunityNodeChanges = communitynodes.Changes

func (t *tagging) communityNodes() *communitynodes.Store {
	return &communitynodes.Store{Client: t.bulk, Label: t.opt.communityLabel(), MemberType: t.opt.memberType(), Kept: t.opt.CommunityNodes}
}

// planCommunityNodes returns the plan for the run's tags, or nil without CommunityNodes.
func (r *run) planCommunityNodes(ctx context.Context, cleared removal) (*communitynodes.Plan, error) {
	if !r.opt.CommunityNodes {
		return nil, nil
	}
	plan, err := r.communityNodes().PlanAll(ctx, r.pulled, r.report.Tags, cleared.Subset)
	if err != nil {
		return nil, err
	}
	r.report.CommunityNodes, r.report.PreviousFingerprints = plan.Count(), plan.Fingerprints
	return plan, nil
}
