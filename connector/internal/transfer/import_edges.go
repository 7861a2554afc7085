package transfer

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"

	"github.com/commtag/commtag/connector/internal/pull"
	"github.com/commtag/commtag/internal/bolt"
	"github.com/commtag/commtag/internal/collect/lists"
)

// mergeEdges does not use MERGE, which cannot tell parallel edges apart and
// takes time in proportion to a node's degree. It reads what is there, pairs
// that with the edges, and writes the difference.
func (im *importer) mergeEdges(ctx context.Context) error {
	if len(im.doc.Edges) == 0 {
		return nil
	}
	stored, err := im.storedRelationships(ctx)
	if err != nil {
		return fmt.Errorf("reading the relationships that are there: %w", err)
	}
	for _, edges := range partition(lists.UpTo(len(im.doc.Edges)), im.edgeType) {
		if err := im.mergeType(ctx, edges, stored[im.edgeType(edges[0])]); err != nil {
			return fmt.Errorf("writing relationships: %w", err)
		}
	}
	return nil
}

// mergeType merges edges of one type.
func (im *importer) mergeType(ctx context.Context, edges []int, stored []pull.Relationship) error {
	missing, outdated := pairEdges(im.doc, edges, stored, im.propertiesOfEdge)
	im.advance(len(edges) - len(missing) - len(outdated))
	im.report.RelationshipsCreated += len(missing)
	for _, alike := range partition(missing, func(e int) ends { return im.ends(im.doc.Edges[e].Source, im.doc.Edges[e].Target) }) {
		if err := bolt.Each(ctx, alike, copyBatch, im.createRelationships); err != nil {
			return err
		}
	}
	for _, alike := range partition(outdated, func(p pairing) ends { return im.ends(p.stored.Source, p.stored.Target) }) {
		if err := bolt.Each(ctx, alike, copyBatch, im.updateRelationships); err != nil {
			return err
		}
	}
	return nil
}

func (im *importer) edgeType(e int) string {
	if im.types == nil {
		return im.opt.Type
	}
	return im.types[e]
}

func (im *importer) allTypes() []string {
	if im.types == nil {
		return []string{im.opt.Type}
	}
	return lists.SortedSet(im.types)
}

// ends are the groups of a relationship's nodes. One statement serves one pair of them.
type ends struct{ source, target *mergeGroup }

func (im *importer) ends(source, target int) ends {
	return ends{im.groupOf[source], im.groupOf[target]}
}

func (im *importer) propertiesOfEdge(e int) map[string]any {
	return im.edgeProperties.of(im.doc.Edges[e].Attrs)
}

// storedRelationships returns those between the nodes that were there before, by type.
func (im *importer) storedRelationships(ctx context.Context) (map[string][]pull.Relationship, error) {
	nodeOf := make(map[int64]int, len(im.existing))
	for _, v := range im.existing {
		nodeOf[im.ids[v]] = v
	}
	stored, types := map[string][]pull.Relationship{}, im.allTypes()
	for batch := range slices.Chunk(im.existing, copyBatch) {
		found, err := pull.Outgoing(ctx, im.db, lists.Map(batch, im.id), types, nodeOf, im.edgeProperties.needed || len(types) > 1)
		if err != nil {
			return nil, err
		}
		for _, r := range found {
			kind := cmp.Or(r.Type, types[0])
			stored[kind] = append(stored[kind], r)
		}
	}
	return stored, nil
}

// check lets only the rows pass in which a and b are still the nodes that
// were merged, and have not merely inherited their internal ids. SKIP keeps the
// planner from preferring the index to the faster seek by id.
func (e ends) check() string {
	return "WITH * SKIP 0 WHERE a:" + bolt.Quote(e.source.label) + " AND a." + bolt.Quote(e.source.key) + " = $sourceKeys[i]" +
		" AND b:" + bolt.Quote(e.target.label) + " AND b." + bolt.Quote(e.target.key) + " = $targetKeys[i]"
}

func (im *importer) createRelationships(ctx context.Context, edges []int) error {
	sources := lists.Map(edges, func(e int) int { return im.doc.Edges[e].Source })
	targets := lists.Map(edges, func(e int) int { return im.doc.Edges[e].Target })
	params := map[string]any{
		"sources": lists.Map(sources, im.id), "sourceKeys": lists.Map(sources, im.key),
		"targets": lists.Map(targets, im.id), "targetKeys": lists.Map(targets, im.key),
	}
	create := `UNWIND range(0, size($sources) - 1) AS i
MATCH (a) WHERE ` + bolt.IDOf("a") + ` = $sources[i]
MATCH (b) WHERE ` + bolt.IDOf("b") + ` = $targets[i]
` + im.ends(sources[0], targets[0]).check() + `
CREATE (a)-[r:` + bolt.Quote(im.edgeType(edges[0])) + `]->(b)`
	if im.edgeProperties.needed {
		create += "\nSET r += $properties[i]"
		params["properties"] = lists.Map(edges, func(e int) any { return im.propertiesOfEdge(e) })
	}
	return im.writeOnce(ctx, create, params, len(edges))
}

func (im *importer) updateRelationships(ctx context.Context, pairs []pairing) error {
	update := `UNWIND range(0, size($ids) - 1) AS i
MATCH (a)-[r]->(b) WHERE ` + bolt.IDOf("r") + ` = $ids[i]
` + im.ends(pairs[0].stored.Source, pairs[0].stored.Target).check() + ` AND r:` + bolt.Quote(im.edgeType(pairs[0].edge)) + `
SET r += $properties[i]`
	return im.writeOnce(ctx, update, map[string]any{
		"ids":        lists.Map(pairs, func(p pairing) int64 { return p.stored.ID }),
		"sourceKeys": lists.Map(pairs, func(p pairing) any { return im.keys[p.stored.Source] }),
		"targetKeys": lists.Map(pairs, func(p pairing) any { return im.keys[p.stored.Target] }),
		"properties": lists.Map(pairs, func(p pairing) any { return im.propertiesOfEdge(p.edge) }),
	}, len(pairs))
}

// writeOnce runs a statement that must reach the given number of rows.
func (im *importer) writeOnce(ctx context.Context, cypher string, params map[string]any, want int) error {
	count, err := im.lock.writeOnce(ctx, want, cypher+"\nRETURN count(*) AS result", params)
	if err != nil {
		return err
	}
	if count != nil && count != int64(want) {
		return errors.New("another client deleted a part of the graph while it was being loaded; load it again")
	}
	im.advance(want)
	return nil
}
