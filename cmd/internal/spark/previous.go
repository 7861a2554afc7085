package spark

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/commtag/commtag/algo/match"
	"github.com/commtag/commtag/cmd/internal/spark/distributed"
	"github.com/commtag/commtag/formats"
	"github.com/commtag/commtag/graph"
)

// An earlier is a node table on the cluster.
type earlier struct {
	table              string // with the columns name and community
	nodes, communities int
	nextID             int64
}

// readPrevious copies an earlier node table, so that the output may replace it.
func (w *workspace) readPrevious(ctx context.Context, path string, rawCells bool) (*earlier, error) {
	t, err := w.openNodeTable(ctx, path, rawCells)
	if err != nil {
		return nil, err
	}
	node, community := slices.Index(t.titles, "node"), slices.Index(t.titles, "community")
	if node < 0 || community < 0 {
		return nil, errors.New("it lacks the column node or community; give a node table that detect wrote")
	}
	table, err := w.store(ctx, fmt.Sprintf(`
		SELECT name, min(try_cast(id AS bigint)) AS community,
			min(CASE WHEN whole IS NOT NULL THEN concat(place, ': ', whole)
				WHEN id != '' AND try_cast(id AS bigint) IS NULL THEN concat(place, ': the community is no integer; give a node table that detect wrote') END) AS fault
		FROM (SELECT %s AS name, %s AS id, string(%s) AS whole, place FROM %s WHERE NOT comment) GROUP BY name`, t.text(node), t.text(community), t.fault, t.from), "")
	if err != nil {
		return nil, err
	}
	// As in package match, ids that may be hashes are not counted on from.
	facts, err := w.numbers(ctx, table, "count(*)", "max(if(community < shiftleft(1L, 62), community, NULL)) + 1",
		"count(fault)", "count(DISTINCT community)")
	if err != nil {
		return nil, err
	}
	if facts[2] > 0 {
		return nil, w.firstFault(ctx, table, facts[2])
	}
	return &earlier{table: table, nodes: int(facts[0]), communities: int(facts[3]), nextID: facts[1]}, nil
}

func (w *workspace) openNodeTable(ctx context.Context, path string, rawCells bool) (*table, error) {
	f, err := w.openFolder(ctx, path)
	if err != nil {
		return nil, err
	}
	if f.isParquet() {
		layouts, err := f.checkedLayouts()
		if err != nil {
			return nil, err
		}
		return f.openParquet(layouts)
	}
	lines, err := f.sample()
	if err != nil || len(lines) == 0 {
		return &table{}, err
	}
	d := dialect{separator: separatorOf(lines[0]), header: lines[0], rawCells: rawCells}
	d.titles = d.split(d.header)
	d.width = len(d.titles)
	view, err := f.textView()
	if err != nil || d.width == 0 {
		return &table{}, err
	}
	return openText(view, d), f.checkTextParts(view, d, lines, formats.ReadOptions{})
}

// separatorOf returns that of a node table with the given header.
func separatorOf(header string) string {
	if strings.Contains(header, "\t") {
		return "\t"
	}
	return ","
}

// matchIDs returns the id of each community. The cluster counts the nodes that each
// shares with each earlier one, so the driver sees no node.
func (w *workspace) matchIDs(ctx context.Context, g *numbered, p *distributed.Partition, before *earlier) (ids []int64, changes match.Changes, vanished int, err error) {
	var overlaps []match.Overlap
	nextID := int64(0)
	if before == nil {
		for _, c := range p.Communities {
			overlaps = append(overlaps, match.Overlap{Community: int64(c.First), Previous: graph.NoCommunity, Nodes: c.Size})
		}
	} else {
		rows, err := w.numberRows(ctx, fmt.Sprintf(`(
			SELECT bigint(data) AS first, coalesce(community, %dL) AS previous, e.name AS listed
			FROM %s AS n LEFT JOIN %s AS e ON n.name = e.name)
			GROUP BY first, previous ORDER BY first, previous`, graph.NoCommunity, g.named(p.Members()), before.table),
			"first", "previous", "count(*)", "count(listed)")
		if err != nil {
			return nil, changes, 0, err
		}
		vanished, nextID = before.nodes, before.nextID
		for _, row := range rows {
			overlaps = append(overlaps, match.Overlap{Community: row[0], Previous: row[1], Nodes: int(row[2])})
			vanished -= int(row[3])
		}
	}
	byFirst, changes, err := match.FromOverlaps(overlaps, nextID)
	if before != nil { // also those whose members have all vanished
		changes.Gone = before.communities - (len(p.Communities) - changes.Born)
	}
	for _, c := range p.Communities {
		ids = append(ids, byFirst[int64(c.First)])
	}
	return ids, changes, vanished, err
}
