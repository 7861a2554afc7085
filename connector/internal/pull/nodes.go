package pull

import (
	"context"
	"fmt"
	"slices"
	"strings"

	"github.com/commtag/commtag/internal/bolt"
	"github.com/commtag/commtag/internal/collect/lists"
	"github.com/commtag/commtag/internal/remedy"
)

// The driver's cost is mostly per record, so a record holds parallel lists for
// a whole block of nodes: those whose ids agree when divided by blockSize.
const blockSize = 1 << 13

// scanSize is about the most nodes that one scan gathers in the server's heap,
// until there are so many that the repeated scans would cost more than the pull.
const (
	scanSize = 500_000
	maxScans = 32
)

// scanNodes reads the selected nodes into p.nodes.
func (p *puller) scanNodes(ctx context.Context) error {
	type scan struct {
		label string
		readBatch
	}
	var scans []scan
	for _, label := range p.sel.labelsToScan() {
		count, err := p.countNodes(ctx, label)
		if err != nil {
			return err
		}
		if p.sel.Where == "" && label != "" && !p.catalog.hasCommunityNodes && count > p.opt.MaxNodes {
			return p.tooManyNodes()
		}
		parts := int(min(count/(scanSize+1)+1, maxScans))
		for part := range parts {
			scans = append(scans, scan{label, readBatch{part: part, parts: parts}})
		}
	}
	var groups nodeGroups
	err := bolt.Parallel(ctx, p.opt.Connections, scans, func(ctx context.Context, s scan) error {
		return s.split(ctx, func(ctx context.Context, b readBatch) error {
			return p.readGroups(ctx, p.db.Read, &groups, s.label, p.sel.matchNodes(s.label)+b.condition("n"), b)
		})
	})
	if err != nil {
		return fmt.Errorf("reading the nodes: %w", err)
	}
	p.nodes = newNodeTable(groups.list)
	return nil
}

// countNodes counts those with a label, or all for "".
func (p *puller) countNodes(ctx context.Context, label string) (int64, error) {
	pattern := "()"
	if label != "" {
		pattern = "(:" + bolt.Quote(label) + ")"
	}
	count, err := countMatches(bolt.WithFallback(ctx), p.db, pattern)
	if bolt.Overloaded(err) { // the scan will find its own size by splitting
		return 0, nil
	}
	return count, err
}

func (p *puller) tooManyNodes() error {
	return remedy.Errorf("the selection has more than %d nodes, the limit that %s sets", p.opt.MaxNodes, remedy.MaxNodes)
}

// seekNodes reads those nodes with the given ids that have a selected label.
func (p *puller) seekNodes(ctx context.Context, ids []int64) (nodeTable, error) {
	var groups nodeGroups
	err := bolt.EachParallel(ctx, p.opt.Connections, ids, blockSize, func(ctx context.Context, ids []int64) error {
		return p.seekGroups(ctx, p.db.Read, &groups, ids, "")
	})
	return newNodeTable(groups.list), err
}

// seekGroups is seekNodes for one batch, with more for its WHERE clause. If it
// fails half-way and is repeated, the node table drops what it has read twice.
func (p *puller) seekGroups(ctx context.Context, read reader, into *nodeGroups, ids []int64, more string) error {
	for _, label := range p.sel.labelsToScan() {
		match := "UNWIND $__ids AS __id MATCH (n) WHERE " + bolt.IDOf("n") + " = __id AND coalesce(" + hasLabel(label) + more + ", false)"
		if err := p.readGroups(ctx, read, into, label, match, readBatch{ids: ids}); err != nil {
			return err
		}
	}
	return nil
}

// recheck reads the given rows' nodes again. It marks those as gone that no
// longer have their labels and key, and counts them.
func (p *puller) recheck(ctx context.Context, rows []int32) (gone int, err error) {
	ids := lists.Map(rows, func(row int32) int64 { return p.nodes.rows[row].id })
	now, err := p.seekNodes(ctx, ids)
	if err != nil {
		return 0, fmt.Errorf("reading the nodes again: %w", err)
	}
	for _, row := range rows {
		node := &p.nodes.rows[row]
		if again := now.find(node.id); again < 0 || !node.sameAs(now.rows[again]) {
			node.gone = true
			gone++
		}
	}
	return gone, nil
}

// nodeGroups gathers the records of several statements, under the puller's mutex.
type nodeGroups struct {
	list  []*nodeGroup
	count map[string]int64 // of nodes, by label
}

// readGroups reads the nodes that match binds to n.
func (p *puller) readGroups(ctx context.Context, read reader, into *nodeGroups, label, match string, b readBatch) error {
	rows, err := read(ctx, match+p.returnGroups(label), p.params(b.params()))
	if err != nil {
		return err
	}
	p.mu.Lock()
	defer p.mu.Unlock()
	if into.count == nil {
		into.count = map[string]int64{}
	}
	for _, row := range rows {
		g := &nodeGroup{kind: p.kind(label, row[0]), ids: bolt.Unbox[int64](row[1]), keys: newValueList(row[2])}
		g.properties = lists.Map(row[3:3+len(p.opt.Properties)], newValueList)
		into.list = append(into.list, g)
		into.count[label] += int64(len(g.ids))
	}
	if into.count[label] > p.opt.MaxNodes {
		return p.tooManyNodes()
	}
	return nil
}

// returnGroups ends a statement with a record for each nodeGroup. collect()
// drops nulls, which would misalign the lists; so the nodes are also grouped by
// which values they lack, and each list is either full or empty.
func (p *puller) returnGroups(label string) string {
	values := []string{keyValue(p.sel.KeyProperties(label))}
	for _, name := range p.opt.Properties {
		values = append(values, "n."+bolt.Quote(name))
	}
	var named, lists, lacking string
	for i, value := range values {
		named += fmt.Sprintf(", %s AS v%d", value, i)
		lists += fmt.Sprintf(", collect(v%d)", i)
		lacking += fmt.Sprintf(", v%d IS NULL", i)
	}
	labels := "null"
	if label == "" {
		labels = "labels(n)"
	}
	return fmt.Sprintf(" WITH %s AS labels, %s AS id%s RETURN labels, collect(id)%s, id / %d%s",
		labels, bolt.IDOf("n"), named, lists, blockSize, lacking)
}

// kind returns the kind of the nodes with a selected label, or if there is none,
// of those with the given labels. The caller holds the mutex.
func (p *puller) kind(label string, boxedLabels any) *nodeKind {
	labels := []string{label}
	if label == "" {
		labels = slices.Sorted(slices.Values(bolt.Unbox[string](boxedLabels)))
	}
	name := strings.Join(labels, "\x00")
	kind := p.kinds[name]
	if kind == nil {
		kind = &nodeKind{labels: labels, key: p.sel.KeyProperties(label), index: int64(len(p.kinds))}
		if len(p.sel.Labels) > 1 {
			kind.prefix = label + ":"
		}
		p.kinds[name] = kind
	}
	return kind
}
