package pull

import (
	"context"
	"fmt"
	"slices"

	"github.com/commtag/commtag/connector/internal/session"
	"github.com/commtag/commtag/internal/bolt"
	"github.com/commtag/commtag/internal/collect/lists"
)

// Surroundings reads the selected nodes that are new, and what lies round them.
// It counts all selected nodes by their integer value of the property.
func Surroundings(
	ctx context.Context, db *session.Client, sel Selection, opt Options, search Search,
) (s *Snapshot, sizes map[int64]int, err error) {
	opt.NodesOnly = false
	opt.Properties = lists.SortedSet(append(slices.Clone(opt.Properties), search.Property))
	p, err := newPuller(ctx, db, sel, opt)
	if err != nil {
		return nil, nil, err
	}
	n := &surroundingsPuller{puller: p, Search: search, column: slices.Index(opt.Properties, search.Property)}
	switch {
	case sel.Query != "":
		s, err = p.pull(ctx)
	case search.AllNodes:
		s, err = p.pullBy(ctx, n.readAllNodes)
	default:
		s, err = p.pullBy(ctx, n.readSurroundings)
		return s, n.sizes, err
	}
	if err != nil {
		return nil, nil, err
	}
	sizes = map[int64]int{}
	for _, value := range s.Properties[search.Property] {
		if id, ok := value.(int64); ok {
			sizes[id]++
		}
	}
	return s, sizes, nil
}

// A surroundingsPuller holds the state of one call of Surroundings.
type surroundingsPuller struct {
	*puller
	Search
	column int // of the property, among those that are read

	// What the scan finds, under the puller's mutex:
	sizes  map[int64]int
	newIDs []int64
	oldIDs []int64         // a few
	holder map[int64]int64 // by value, a node that has it; only with Lone
}

func (p *surroundingsPuller) readSurroundings(ctx context.Context) error {
	before, err := p.db.LastTransaction(ctx)
	if err != nil {
		return err
	}
	if err := p.scanProperty(ctx); err != nil {
		return fmt.Errorf("looking for new nodes: %w", err)
	}
	var groups nodeGroups
	if err := p.seekSelected(ctx, &groups, lists.SortedSet(p.newIDs), "IS NULL"); err != nil {
		return err
	}
	linked, err := p.linkedLoneNodes(ctx)
	if err != nil {
		return err
	}
	if err := p.seekSelected(ctx, &groups, linked, "IS NOT NULL"); err != nil {
		return err
	}
	p.nodes = newNodeTable(groups.list)
	return p.finish(ctx, before, p.newNodeIDs(linked), func(near []int64) error {
		// The edges of a node that has come since the scan are not known, so it waits for the next run.
		err := p.seekSelected(ctx, &groups, lists.SortedSet(append(near, p.oldIDs...)), "IS NOT NULL")
		p.nodes = newNodeTable(groups.list)
		return err
	})
}

func (p *surroundingsPuller) readAllNodes(ctx context.Context) error {
	before, err := p.db.LastTransaction(ctx)
	if err != nil {
		return err
	}
	if err := p.scanNodes(ctx); err != nil {
		return err
	}
	p.sizes, p.holder = map[int64]int{}, map[int64]int64{}
	for _, node := range p.nodes.rows {
		if value, ok := node.property(p.column).(int64); ok {
			p.sizes[value]++
			p.holder[value] = node.id
		}
	}
	linked, err := p.linkedLoneNodes(ctx)
	if err != nil {
		return err
	}
	return p.finish(ctx, before, p.newNodeIDs(linked), func([]int64) error { return nil })
}

func (p *surroundingsPuller) linkedLoneNodes(ctx context.Context) ([]int64, error) {
	var lone []int64
	for value, id := range p.holder {
		if p.WasLone(value, p.sizes) {
			lone = append(lone, id)
		}
	}
	return p.linkedAmong(ctx, lone)
}

// newNodeIDs lists the nodes read so far that lack the property, or are among the sorted linked ones.
func (p *surroundingsPuller) newNodeIDs(linked []int64) (ids []int64) {
	for _, node := range p.nodes.rows {
		if node.property(p.column) == nil || contains(linked, node.id) {
			ids = append(ids, node.id)
		}
	}
	return ids
}

// finish reads what lies round the added nodes, and names all nodes. seek is as in readAround.
func (p *surroundingsPuller) finish(ctx context.Context, before []string, added []int64, seek func(near []int64) error) error {
	rows, err := p.readAround(ctx, added, p.ViaMax, seek)
	if err != nil {
		return err
	}
	written, err := p.db.WrittenSince(ctx, before)
	if err == nil && written { // as in readByLabels
		_, err = p.recheck(ctx, lists.Map(added, p.nodes.find))
	}
	if err != nil {
		return err
	}
	if err := p.nameNodes(ctx); err != nil {
		return err
	}
	for _, part := range rows {
		if err := p.keepRows(part); err != nil {
			return err
		}
	}
	return nil
}

// scanProperty counts the selected nodes by their value, and notes those that have none.
func (p *surroundingsPuller) scanProperty(ctx context.Context) error {
	p.sizes, p.holder, p.newIDs, p.oldIDs = map[int64]int{}, map[int64]int64{}, nil, nil
	type scan struct {
		match string
		readBatch
	}
	var scans []scan
	// The scan is most of the work, and the server gives a statement one core. More
	// parts would each walk the whole label for less gain.
	parts := min(2, p.opt.Connections)
	labels, property := p.sel.labelsToScan(), "n."+bolt.Quote(p.Property)
	for i, label := range labels {
		match := p.sel.matchNodes(label)
		if i > 0 { // so that no node counts twice
			match += " AND NOT n" + anyOf(labels[:i])
		}
		for part := range parts {
			scans = append(scans, scan{match, readBatch{part: part, parts: parts}})
		}
	}
	// One grouping key is cheaper than two, so a new node's id stands in for its value,
	// plus a half to differ from every integer. seekSelected drops any that is a real value.
	holder := "null"
	if p.Lone != nil {
		holder = "min(" + bolt.IDOf("n") + ")"
	}
	gather := fmt.Sprintf(` WITH coalesce(%s, %s + 0.5) AS value, count(*) AS size, %s AS holder
		RETURN collect(value), collect(size), collect(holder)`, property, bolt.IDOf("n"), holder)
	return bolt.Parallel(ctx, p.opt.Connections, scans, func(ctx context.Context, s scan) error {
		return s.split(ctx, func(ctx context.Context, b readBatch) error {
			match, params := s.match+b.condition("n"), p.params(b.params())
			counts, err := p.db.Read(ctx, match+gather, params)
			if err != nil {
				return err
			}
			sample, err := p.db.Read(ctx, match+" AND "+property+" IS NOT NULL RETURN "+bolt.IDOf("n")+" LIMIT 1", params)
			if err == nil {
				p.keepScanned(counts[0], sample)
			}
			return err
		})
	})
}

func (p *surroundingsPuller) keepScanned(counts []any, sample [][]any) {
	p.mu.Lock()
	defer p.mu.Unlock()
	sizes, holders := bolt.Unbox[int64](counts[1]), bolt.Unbox[int64](counts[2])
	for i, value := range counts[0].([]any) {
		switch value := value.(type) {
		case int64:
			p.sizes[value] += int(sizes[i])
			if p.Lone != nil {
				p.holder[value] = holders[i]
			}
		case float64:
			p.newIDs = append(p.newIDs, int64(value))
		}
	}
	for _, row := range sample {
		p.oldIDs = append(p.oldIDs, row[0].(int64))
	}
}

// seekSelected reads those nodes with the ids that are selected, and whose property passes a test.
func (p *surroundingsPuller) seekSelected(ctx context.Context, into *nodeGroups, ids []int64, test string) error {
	condition := p.sel.andWhere() + " AND n." + bolt.Quote(p.Property) + " " + test
	err := bolt.EachParallel(ctx, p.opt.Connections, ids, blockSize, func(ctx context.Context, ids []int64) error {
		return p.seekGroups(ctx, p.db.Read, into, ids, condition)
	})
	if err != nil {
		return fmt.Errorf("reading the nodes: %w", err)
	}
	return nil
}

// contains searches a sorted list.
func contains(ids []int64, id int64) bool {
	_, found := slices.BinarySearch(ids, id)
	return found
}
