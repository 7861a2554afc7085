package writeback

import (
	"cmp"
	"context"
	"crypto/rand"
	"fmt"
	"maps"
	"slices"

	"github.com/commtag/commtag/connector"
	"github.com/commtag/commtag/internal/bolt"
	"github.com/commtag/commtag/internal/remedy"
)

// write carries out the plan. A fingerprint changes only after the members have,
// so that whoever acts on it sees them all.
func (p *communityPlan) write(ctx context.Context, w *writer) error {
	err := p.createNodes(ctx, w)
	for _, step := range []func() []task{p.leaveTasks, p.joinTasks, p.nodeTasks} {
		if err == nil {
			_, err = w.write(ctx, step()...)
		}
	}
	if bolt.Code(err) == "Neo.ClientError.Schema.ConstraintValidationFailed" {
		return remedy.Errorf("they break a constraint of the database; choose other names with %s or %s: %w", remedy.CommunityLabel, remedy.MemberType, err)
	}
	return err
}

// setDescription is the clause that gives c the description in row i.
const setDescription = "SET c.level = $levels[i], c.size = $sizes[i], c.top = $tops[i], c.fingerprint = $fingerprints[i]"

func descriptionParams(batch []description) map[string]any {
	return map[string]any{
		"ids":          column(batch, func(d description) int64 { return d.id }),
		"levels":       column(batch, func(d description) int64 { return d.level }),
		"sizes":        column(batch, func(d description) int64 { return d.size }),
		"tops":         column(batch, func(d description) []string { return d.top }),
		"fingerprints": column(batch, func(d description) int64 { return d.fingerprint }),
	}
}

// createNodes creates each node exactly once. MERGE would need a constraint for
// that, and so schema rights. Instead each batch replaces the revision of the job
// record, and does nothing if an earlier attempt of its own has already done so.
func (p *communityPlan) createNodes(ctx context.Context, w *writer) error {
	j := p.job
	cypher := fmt.Sprintf(`MATCH %s %s WITH j WHERE coalesce(j.revision, '') = $old SET j.revision = $new
		WITH j UNWIND range(0, size($ids) - 1) AS i
		CREATE (c:%s:%s {id: $ids[i], property: $property, changedAt: datetime({timezone: 'UTC'})}) %s
		WITH collect(%s) AS result`,
		recordPattern, lockRecord, connector.Quote(j.opt.communityLabel()), connector.CommunityLabel, setDescription, connector.IDOf("c"))
	return bolt.Each(ctx, p.created, batchSize, func(ctx context.Context, batch []description) error {
		for range maxUpdateAttempts {
			missing := slices.DeleteFunc(slices.Clone(batch), func(d description) bool { _, ok := p.stored[d.id]; return ok })
			if len(missing) == 0 {
				w.advance(len(batch), 0)
				return nil
			}
			params, revision := descriptionParams(missing), rand.Text()
			params["old"], params["new"] = j.record.revision, revision
			result, err := j.fencedResult(ctx, cypher, params)
			if err != nil {
				return err
			}
			nodes, _ := listOf[int64](result)
			if len(nodes) == 0 {
				if err := p.reload(ctx); err != nil {
					return err
				}
				continue
			}
			j.record.revision = revision
			for i, d := range missing {
				p.stored[d.id] = nodes[i]
			}
		}
		return errRecordChanged
	})
}

// reload learns of nodes that were created without our getting the reply.
func (p *communityPlan) reload(ctx context.Context) error {
	nodes, _, err := p.job.findCommunityNodes(ctx, column(p.created, func(d description) int64 { return d.id }))
	if err != nil {
		return err
	}
	maps.Copy(p.stored, nodes)
	return p.job.load(ctx)
}

// byCommunity sorts items by community, and cuts them into parts of about a batch
// that keep each community whole. Two writers on one community's node would deadlock.
func byCommunity[T any](items []T, community func(T) int64) (parts [][]T) {
	slices.SortStableFunc(items, func(a, b T) int { return cmp.Compare(community(a), community(b)) })
	for len(items) > 0 {
		end := min(batchSize, len(items))
		within := func() bool { return 0 < end && end < len(items) && community(items[end]) == community(items[end-1]) }
		for within() {
			end--
		}
		if end == 0 { // The first community is more than a batch.
			for end = batchSize; within(); {
				end++
			}
		}
		parts, items = append(parts, items[:end]), items[end:]
	}
	return parts
}

func (p *communityPlan) leaveTasks() (tasks []task) {
	for _, part := range byCommunity(p.leaves, func(m membership) int64 { return m.node }) {
		tasks = append(tasks, newTask(part, func(batch []membership) (string, map[string]any) {
			// The subquery makes the planner start from the member, whose relationships are few.
			return "UNWIND range(0, size($members) - 1) AS i MATCH (n) WHERE " + connector.IDOf("n") + " = $members[i] " +
					fmt.Sprintf("CALL (n, i) { MATCH (n)-[r%s]->(c) WHERE coalesce(%s = $nodes[i] AND type(r) = $types[i], false) AND %s DELETE r }",
						anyType(p.job.memberTypes()), connector.IDOf("c"), isCommunity("c")),
				map[string]any{
					"members": column(batch, func(m membership) int64 { return m.member }),
					"nodes":   column(batch, func(m membership) int64 { return m.node }),
					"types":   column(batch, func(m membership) string { return m.memberType }),
				}
		}))
	}
	return tasks
}

func (p *communityPlan) joinTasks() (tasks []task) {
	for _, part := range byCommunity(p.joins, func(m join) int64 { return m.community }) {
		tasks = append(tasks, newTask(part, p.joinStatement))
	}
	return tasks
}

// joinStatement locks the batch's community nodes first. If none has a member yet,
// as on a first run, no earlier attempt has been committed, and CREATE is safe.
// Otherwise it takes MERGE, which has to search each member's relationships.
func (p *communityPlan) joinStatement(batch []join) (string, map[string]any) {
	seek, params := p.pulled.Seek(column(batch, func(m join) int { return m.node }))
	nodes := column(batch, func(m join) int64 { return p.stored[m.community] })
	params["nodes"], params["distinctNodes"] = nodes, slices.Compact(slices.Clone(nodes))
	return fmt.Sprintf(`CALL () {
			UNWIND $distinctNodes AS node %s SET c.__commtagBusy = true REMOVE c.__commtagBusy
			WITH c WHERE EXISTS { (c)<-[:%s]-() } RETURN count(*) = 0 AS empty
		} %s %s
		FOREACH (_ IN CASE WHEN empty THEN [1] ELSE [] END | CREATE (n)-[:%[2]s]->(c))
		FOREACH (_ IN CASE WHEN empty THEN [] ELSE [1] END | MERGE (n)-[:%[2]s]->(c))`,
		seekCommunity("c", "node"), connector.Quote(p.job.opt.memberType()), seek, seekCommunity("c", "$nodes[i]")), params
}

// nodeTasks returns one task for all that joins two community nodes or changes
// one, since any two of those batches may have a node in common.
func (p *communityPlan) nodeTasks() []task {
	var steps []task
	for _, relType := range []string{parentType, linkType} {
		steps = append(steps, newTask(p.unlinks[relType], unlinkStatement(relType)), newTask(p.links[relType], p.linkStatement(relType)))
	}
	steps = append(steps, newTask(p.updated, p.updateStatement), newTask(p.deleted, func(nodes []int64) (string, map[string]any) {
		return "UNWIND $nodes AS node" + seekCommunity("c", "node") + "DETACH DELETE c", map[string]any{"nodes": nodes}
	}))
	return []task{func(ctx context.Context, w *writer) error {
		for _, step := range steps {
			if err := step(ctx, w); err != nil {
				return err
			}
		}
		return nil
	}}
}

var seekEnds = "UNWIND range(0, size($from) - 1) AS i" + seekCommunity("c", "$from[i]") + seekCommunity("d", "$to[i]")

func unlinkStatement(relType string) statement[link] {
	return func(batch []link) (string, map[string]any) {
		return seekEnds + "CALL (c, d) { MATCH (c)-[r:" + relType + "]->(d) DELETE r }", map[string]any{
			"from": column(batch, func(l link) int64 { return l.from }),
			"to":   column(batch, func(l link) int64 { return l.to }),
		}
	}
}

func (p *communityPlan) linkStatement(relType string) statement[link] {
	return func(batch []link) (string, map[string]any) {
		cypher, params := seekEnds+"MERGE (c)-[r:"+relType+"]->(d)", map[string]any{
			"from": column(batch, func(l link) int64 { return p.stored[l.from] }),
			"to":   column(batch, func(l link) int64 { return p.stored[l.to] }),
		}
		if relType == linkType {
			cypher += " SET r.weight = $weights[i]"
			params["weights"] = column(batch, func(l link) float64 { return l.weight })
		}
		return cypher, params
	}
}

func (p *communityPlan) updateStatement(batch []description) (string, map[string]any) {
	params := descriptionParams(batch)
	params["nodes"] = column(batch, func(d description) int64 { return p.stored[d.id] })
	cypher := "UNWIND range(0, size($nodes) - 1) AS i" + seekCommunity("c", "$nodes[i]") +
		"SET c.changedAt = coalesce(CASE WHEN c.fingerprint = $fingerprints[i] THEN c.changedAt END, datetime({timezone: 'UTC'})) " +
		setDescription + " SET c:" + connector.Quote(p.job.opt.communityLabel())
	for _, label := range p.job.oldLabels() {
		cypher += " REMOVE c:" + connector.Quote(label)
	}
	return cypher, params
}

// forgetOldNames lets the user have a label or type again that no node of ours has any more.
func (p *communityPlan) forgetOldNames(ctx context.Context) error {
	if p == nil || p.othersRemain {
		return nil
	}
	return p.job.update(ctx, func(s *state) error {
		s.communityLabels, s.memberTypes = nil, nil
		if p.pulled != nil {
			s.communityLabels, s.memberTypes = []string{p.job.opt.communityLabel()}, []string{p.job.opt.memberType()}
		}
		return nil
	})
}
