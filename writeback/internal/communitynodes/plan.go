// Package communitynodes keeps a node in Neo4j for each community, with relationships
// from its members, to its parent and to its neighbours. A [Store] compares them with
// a result and makes a [Plan], which writes the difference.
//
// A node whose community has ended is deleted, or retired if it is valued: if it has a
// property, a label or a relationship of the user's. When its members come together
// again, a retired node is taken up.
//
// A job is a selection that is tagged again and again; several may share a property.
// A level is one partition of the nested ones, the finest first.
package communitynodes

import (
	"context"
	"fmt"
	"maps"
	"slices"

	"github.com/commtag/commtag/algo/measure"
	"github.com/commtag/commtag/connector"
	"github.com/commtag/commtag/graph"
	"github.com/commtag/commtag/internal/bolt"
	"github.com/commtag/commtag/internal/collect/lists"
	"github.com/commtag/commtag/internal/value/column"
	"github.com/commtag/commtag/writeback/internal/bulk"
)

// The types of the relationships between community nodes.
const (
	ParentType = "PARENT_COMMUNITY"
	LinkType   = "LINKED_COMMUNITY"
	BecameType = "BECAME"
)

// A Store holds the community nodes of one community property.
type Store struct {
	*bulk.Client
	// Label is that of the nodes, and MemberType the type of the memberships.
	Label, MemberType string
	// Kept says that the run keeps community nodes, and does not only remove them.
	Kept bool
	// Caption and Describe are as in writeback.Options. The snapshot must have those properties.
	Caption  string
	Describe []string
}

// leastMembers is the size from which a community has a node.
const leastMembers = 2

// Changes count what a run did to the community nodes, or would do.
type Changes struct {
	// Created, Updated and Deleted count nodes.
	Created int `json:"created"`
	Updated int `json:"updated"`
	Deleted int `json:"deleted"`
	// Retired counts the nodes that were kept for what the user added, though their
	// communities ended. Revived counts the retired ones that were taken up again.
	Retired int `json:"retired"`
	Revived int `json:"revived"`
	// The relationships are memberships, parents, links and successors. Only a link is ever updated.
	RelationshipsCreated int `json:"relationships_created"`
	RelationshipsUpdated int `json:"relationships_updated"`
	RelationshipsDeleted int `json:"relationships_deleted"`
}

// A join is a membership to create, of a node of the snapshot in a community.
type join struct {
	node      int
	community int64
}

// A membership is a stored one. Its ends are internal ids.
type membership struct {
	member, node int64
	memberType   string
}

// A link runs between two communities. A parent has no weight.
type link struct {
	from, to int64
	weight   float64
}

// A Plan is the difference between the stored community nodes and those
// of a result. Any part of it may have been written when a run is stopped: the
// next one makes its own from what it finds. A nil plan is empty.
type Plan struct {
	store  *Store
	pulled *connector.Snapshot
	// stored holds the internal id of each community's node, by the community's id.
	stored map[int64]int64
	// othersRemain says that nodes of other jobs' communities are left as they are.
	othersRemain bool

	// rows hold the values to write. created, updated and takenUp are positions in it.
	rows                      []column.CommunityRow
	created, updated, takenUp []int
	// former holds the former fingerprints, by row.
	former map[int][]int64
	// onlyGrowth says that the updated rows have only a size and a fingerprint.
	onlyGrowth bool
	// lacksEdges says that the snapshot cannot tell the links, or the top members. Those and the keywords stay.
	lacksEdges bool

	// ended are the nodes to retire or delete.
	ended       []entry
	successions []succession
	// These are internal ids: of retired nodes with an old label, and of nodes to delete whatever they hold.
	relabeled, removed []int64
	retiredBefore      int

	joins  []join
	leaves []membership
	// By relationship type. The ends of links are community ids, and those of unlinks internal ids.
	links, unlinks map[string][]link

	changes Changes
	// Fingerprints are the stored ones of the communities that go on.
	Fingerprints map[int64]int64
	// Keywords is nil without Describe. UsersKeywords counts the nodes that keep the user's own instead.
	Keywords      map[int64][]string
	UsersKeywords int
}

func (s *Store) newPlan(pulled *connector.Snapshot) *Plan {
	return &Plan{
		store: s, pulled: pulled, stored: map[int64]int64{}, Fingerprints: map[int64]int64{}, former: map[int][]int64{},
		links: map[string][]link{}, unlinks: map[string][]link{},
	}
}

// PlanAll returns the plan for the tags of a whole selection. The cleared nodes are about to lose theirs.
func (s *Store) PlanAll(ctx context.Context, pulled *connector.Snapshot, tags graph.Tags, cleared bulk.Subset) (*Plan, error) {
	p := s.newPlan(pulled)
	return p, p.planAll(ctx, tags, cleared)
}

func (p *Plan) planAll(ctx context.Context, tags graph.Tags, cleared bulk.Subset) error {
	wanted, err := measure.Describe(ctx, p.pulled.Graph, tags, measure.DescribeOptions{MinSize: leastMembers, Partial: true})
	if err != nil {
		return err
	}
	return whileReading(p.compare(ctx, wanted, tags, cleared))
}

// PlanRemoval returns the plan that deletes the nodes of the communities that end when the
// cleared nodes lose their tags, and the retired ones before them. With last, no tag is left.
func (s *Store) PlanRemoval(ctx context.Context, cleared bulk.Subset, last bool) (*Plan, error) {
	p := s.newPlan(nil)
	entries, err := s.list(ctx, nil)
	if err != nil {
		return nil, whileReading(err)
	}
	others, err := s.findOthers(ctx, entries, nil, retagged(bulk.NodeIndex{}, cleared))
	if err != nil {
		return nil, whileReading(err)
	}
	removed := map[int64]bool{}
	for _, e := range entries {
		// A retired node without successors may be any job's, and so goes with the last.
		if last || !e.retired && !others[e.node] {
			removed[e.node] = true
		}
	}
	addPredecessors(removed, entries)
	maps.DeleteFunc(removed, func(node int64, _ bool) bool { return others[node] && !last })
	p.removed, p.othersRemain = slices.Sorted(maps.Keys(removed)), len(removed) < len(entries)

	details, err := s.readCommunityNodes(ctx, p.removed)
	if err != nil {
		return nil, whileReading(err)
	}
	_, err = p.compareMembers(ctx, nil, bulk.NodeIndex{}, details, cleared)
	return p, whileReading(err)
}

func whileReading(err error) error {
	if err != nil {
		return fmt.Errorf("reading the community nodes: %w", err)
	}
	return nil
}

// compare fills in the plan. The nodes of the snapshot are about to get the tags,
// and the cleared ones to lose theirs.
func (p *Plan) compare(ctx context.Context, wanted []measure.Community, tags graph.Tags, cleared bulk.Subset) error {
	p.rows = lists.Map(wanted, p.rowOf)
	selected := bulk.NewNodeIndex(p.pulled)
	chosen, err := p.chooseNodes(ctx, retagged(selected, cleared))
	if err != nil {
		return err
	}
	ended := lists.Map(p.ended, func(e entry) int64 { return e.node })
	details, err := p.store.readCommunityNodes(ctx, slices.AppendSeq(slices.Clone(ended), maps.Values(p.stored)))
	if err != nil {
		return err
	}
	changing, isWanted := slices.Clone(ended), make(map[int64]bool, len(wanted))
	for _, c := range wanted {
		isWanted[c.ID] = true
		if e, ok := chosen[c.ID]; ok && e.fingerprint != c.Fingerprint {
			changing = append(changing, e.node)
		}
	}
	valued, err := p.store.findValued(ctx, changing)
	if err != nil {
		return err
	}
	if err := p.findKeywords(ctx, tags, details); err != nil {
		return err
	}
	p.compareNodes(wanted, chosen, details, valued)
	attached, err := p.compareMembers(ctx, finestAmong(tags, isWanted), selected, details, cleared)
	if err != nil {
		return err
	}
	p.planSuccessions(levelsOf(tags), max(0, tags.Level()), attached, details)

	for _, node := range ended {
		p.changes.RelationshipsDeleted += len(details[node].parents) + len(details[node].links)
		if valued[node] {
			p.changes.Retired++
		}
	}
	for _, s := range p.successions {
		if valued[s.node] {
			p.changes.RelationshipsCreated += len(s.members)
		}
	}
	return nil
}

// chooseNodes finds the node of each row: that of its members, or else that of its id.
// The job's other live nodes end.
func (p *Plan) chooseNodes(ctx context.Context, retagged func(node int64) bool) (chosen map[int64]entry, err error) {
	entries, err := p.store.list(ctx, nil)
	if err != nil {
		return nil, err
	}
	fingerprints := make(map[int64]int64, len(p.rows))
	for _, row := range p.rows {
		fingerprints[row.Community] = row.Fingerprint
	}
	others, err := p.store.findOthers(ctx, entries, fingerprints, retagged)
	if err != nil {
		return nil, err
	}
	p.othersRemain = len(others) > 0
	chosen, err = p.store.recognize(ctx, entries, fingerprints, func() (map[int64]bool, error) { return others, nil })
	if err != nil {
		return nil, err
	}
	recognized := map[int64]bool{}
	for id, e := range chosen {
		p.stored[id], recognized[e.node] = e.node, true
	}
	for _, e := range entries {
		if e.retired {
			p.retiredBefore++
		}
		_, isWanted := fingerprints[e.id]
		_, hasNode := chosen[e.id]
		switch {
		case recognized[e.node] || others[e.node]:
		case isWanted && !hasNode:
			chosen[e.id], p.stored[e.id] = e, e.node
		case !e.retired:
			p.ended = append(p.ended, e)
		case e.oldLabel && !p.othersRemain:
			p.relabeled = append(p.relabeled, e.node)
		}
	}
	return chosen, nil
}

// properties returns the columns of the rows that community nodes hold.
func properties(rows []column.CommunityRow) []column.Column {
	return slices.DeleteFunc(column.OfCommunities(rows), func(c column.Column) bool { return c.Name == "" })
}

func (p *Plan) rowOf(c measure.Community) column.CommunityRow {
	return column.CommunityRow{
		Community: c.ID, Level: c.Level, CoarsestLevel: c.CoarsestLevel, Main: c.Main, Size: c.Size, Fingerprint: c.Fingerprint,
		Top: lists.Map(c.Top, p.caption),
	}
}

// compareNodes plans the wanted nodes, and the relationships between them.
func (p *Plan) compareNodes(wanted []measure.Community, chosen map[int64]entry, details map[int64]storedCommunity, valued map[int64]bool) {
	columns := properties(p.rows)
	for i, c := range wanted {
		var old storedCommunity
		e, exists := chosen[c.ID]
		if exists {
			old, p.former[i] = details[e.node], e.formerAfter(c.Fingerprint, valued[e.node])
		}
		if p.lacksEdges && exists {
			p.rows[i].Top = old.top
			p.rows[i].Keywords, _ = bolt.ListOf[string](old.keywords.ours)
		}
		switch {
		case !exists:
			p.created = append(p.created, i)
		case e.retired || e.id != c.ID || len(e.successors) > 0:
			p.takeUp(i, e)
		case !old.complete || !old.holds(columns, i) || !old.keywords.hold(p.rows[i].Keywords):
			p.updated = append(p.updated, i)
		}
		if old.size > 0 {
			p.Fingerprints[c.ID] = old.fingerprint
		}
		var parents []measure.Link
		if c.Parent != graph.NoCommunity {
			parents = []measure.Link{{To: c.Parent}}
		}
		p.compareLinks(ParentType, c.ID, parents, old.parents)
		if !p.lacksEdges {
			p.compareLinks(LinkType, c.ID, c.Links, old.links)
		}
	}
}

func (p *Plan) idOf(row int) int64 { return p.rows[row].Community }

// compareLinks compares the relationships of one type that start at a community.
// Where one is there twice, both go and it is created again.
func (p *Plan) compareLinks(relType string, id int64, wanted []measure.Link, stored []link) {
	for _, want := range wanted {
		node, exists := p.stored[want.To]
		same := func(l link) bool { return exists && l.to == node }
		i := slices.IndexFunc(stored, same)
		if i < 0 || slices.ContainsFunc(stored[i+1:], same) {
			p.links[relType] = append(p.links[relType], link{id, want.To, want.Weight})
			p.changes.RelationshipsCreated++
			continue
		}
		if relType == LinkType && stored[i].weight != want.Weight {
			p.links[relType] = append(p.links[relType], link{id, want.To, want.Weight})
			p.changes.RelationshipsUpdated++
		}
		stored = slices.Delete(stored, i, i+1)
	}
	p.unlinks[relType] = append(p.unlinks[relType], stored...)
	p.changes.RelationshipsDeleted += len(stored)
}

// finestAmong returns each node's finest community that has a node, or graph.NoCommunity.
func finestAmong(tags graph.Tags, hasNode map[int64]bool) []int64 {
	finest := slices.Repeat([]int64{graph.NoCommunity}, len(tags.Community))
	for _, level := range levelsOf(tags) {
		for v, id := range level {
			if finest[v] == graph.NoCommunity && hasNode[id] {
				finest[v] = id
			}
		}
	}
	return finest
}

func levelsOf(tags graph.Tags) [][]int64 {
	if len(tags.Levels) == 0 {
		return [][]int64{tags.Community}
	}
	return tags.Levels
}

// compareMembers plans the memberships, given the community that each selected node should point at.
// It returns the internal id of the community node that each points at now, or -1.
func (p *Plan) compareMembers(
	ctx context.Context, target []int64, selected bulk.NodeIndex, details map[int64]storedCommunity, cleared bulk.Subset,
) (attached []int64, err error) {
	attached = slices.Repeat([]int64{-1}, len(target))
	right := make([]int32, len(target)) // how often a node has its membership
	err = p.store.readMembers(ctx, details, p.pulled, func(m membership) {
		v, ok := selected.Find(m.member)
		if ok {
			attached[v] = m.node
		}
		if ok && m == p.membershipOf(v, target[v]) {
			right[v]++
		} else {
			p.leaves = append(p.leaves, m)
		}
	})
	if err != nil {
		return nil, err
	}
	var unattached []int
	for v, id := range target {
		for n := right[v]; right[v] > 1 && n > 0; n-- {
			p.leaves = append(p.leaves, p.membershipOf(v, id))
		}
		if right[v] == 0 {
			unattached = append(unattached, v)
		}
		if right[v] != 1 && id != graph.NoCommunity {
			p.joins = append(p.joins, join{v, id})
		}
	}
	if !p.othersRemain {
		return attached, nil
	}
	// A node may have come from another job's community, whose members were not read.
	leaveUnread := func(m membership) {
		if _, read := details[m.node]; !read {
			p.leaves = append(p.leaves, m)
		}
	}
	if err := p.store.readMemberships(ctx, p.pulled, unattached, leaveUnread); err != nil {
		return nil, err
	}
	return attached, p.store.readMemberships(ctx, cleared.Pulled, cleared.Nodes, leaveUnread)
}

// membershipOf returns the membership of node v in a community, or none if that has no node yet.
func (p *Plan) membershipOf(v int, community int64) membership {
	node, ok := p.stored[community]
	if !ok {
		return membership{}
	}
	return membership{p.pulled.ID(v), node, p.store.MemberType}
}

// Count returns what the plan changes.
func (p *Plan) Count() *Changes {
	c := p.changes
	c.Created = len(p.created)
	c.Updated = len(p.updated) + len(p.takenUp) - c.Revived + len(p.relabeled)
	c.Deleted = len(p.ended) - c.Retired + len(p.removed)
	c.RelationshipsCreated += len(p.joins)
	c.RelationshipsDeleted += len(p.leaves)
	return &c
}

// Size is the number of items that the plan sends to the server.
func (p *Plan) Size() int {
	if p == nil {
		return 0
	}
	size := len(p.created) + len(p.updated) + len(p.takenUp) + len(p.joins) + len(p.leaves)
	size += len(p.successions) + len(p.ended) + len(p.relabeled) + len(p.removed)
	for _, relType := range []string{ParentType, LinkType} {
		size += len(p.links[relType]) + len(p.unlinks[relType])
	}
	return size
}
