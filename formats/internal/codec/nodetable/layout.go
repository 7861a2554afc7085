package nodetable

import (
	"slices"

	"github.com/commtag/commtag/formats/internal/scan"
	"github.com/commtag/commtag/formats/internal/sink"
	"github.com/commtag/commtag/formats/internal/syntax/rows"
	"github.com/commtag/commtag/internal/remedy"
	"github.com/commtag/commtag/internal/value/column"
)

// The usual names of the two columns, folded, the likeliest first.
var (
	nodeNames      = []string{"node", "nodeid", "nodename", "vertex", "vertexid", "name", "id", "key", "label"}
	communityNames = []string{"community", "communityid", "communities", "modularityclass", "cluster", "clusterid",
		"partition", "membership", "module", "truth", "groundtruth", "group", "class"}
)

const none = -1

// A layout says what the columns of a table mean.
type layout struct {
	header                                    rows.Row // empty if there is none
	titles                                    []string // also from a comment; nil if nothing names the columns
	node, community, bridge, bridgeTo, levels int
	bridgeScore, innerShare                   int
	rest                                      bool // all further cells are communities too
}

func (o Options) isHeader(row rows.Row) bool {
	names := row.Texts()
	has := func(flag string, usual []string) bool {
		if _, isNumber := parseID(flag); flag != "" && !isNumber {
			return rows.Find(names, flag) != none
		}
		return firstOf(names, usual, none) != none
	}
	return len(names) > 1 && has(o.Node, nodeNames) && has(o.Community, communityNames)
}

func firstOf(header, wanted []string, except int) int {
	for _, name := range wanted {
		if i := rows.Find(header, name); i != none && i != except {
			return i
		}
	}
	return none
}

// plan works out the layout from the first rows.
func (p *reader) plan(sample *rows.Sample) error {
	p.layout = layout{community: 1, bridge: none, bridgeTo: none, levels: none, bridgeScore: none, innerShare: none}
	data := sample.Rows
	if i := p.findHeader(data); i != none {
		p.header, p.titles, data = data[i], data[i].Texts(), data[i+1:]
		if rows.HasRowNames(p.header, data) {
			p.titles = slices.Insert(p.titles, 0, "")
		}
	} else if comment := sample.CommentedHeader(p.in.Dialect); !p.NoHeader && p.isHeader(comment) && len(comment.Cells) == rows.Width(data) {
		p.titles = comment.Texts()
	}
	// What was found may be a title; and between blanks, rows may list more communities.
	inWords := p.blanks || p.in.Loose && !p.isHeader(p.header)
	if len(p.titles) < 2 || inWords && len(data) > 0 && len(p.titles) != rows.Width(data) && !slices.Contains(p.titles, "bridgeTo") {
		p.titles = nil
	}
	width := max(len(p.titles), rows.Width(data))
	if width == 1 {
		return scan.Errorf(sample.Rows[0].Line, "a table needs two columns, node and community, but this has one; "+
			"give %s if they are divided otherwise, or if it has a row for each node in order, name it .clu",
			p.Settings.Separator)
	}
	return scan.At(p.header.Line, p.chooseColumns(data, width))
}

// findHeader returns the index of the header among the first rows, or none.
func (p *reader) findHeader(first []rows.Row) int {
	if p.NoHeader || len(first) == 0 {
		return none
	}
	top := first[:min(len(first), rows.MaxPreamble)]
	isData := func(r rows.Row) bool { return p.find(r.Cells[0]) != none }
	for i, row := range top {
		// A node may be called "node", but its community is no "community".
		// No node is nameless, but the index that pandas writes is.
		if p.isHeader(row) || i == 0 && len(row.Cells) == 2 && row.Cells[0].Empty() {
			return i
		}
		if isData(row) {
			break
		}
	}
	// What stands above the first node, or the first integer, is no data.
	start := slices.IndexFunc(top, func(r rows.Row) bool {
		_, isID := parseID(r.At(len(r.Cells) - 1))
		return isID && len(r.Cells) > 1 || slices.ContainsFunc(r.Cells, func(c rows.Cell) bool { return p.find(c) != none })
	})
	if p.Header {
		return max(start-1, 0)
	}
	// A row whose label recurs is that of an unknown node.
	for start > 0 && slices.ContainsFunc(first[start:], func(r rows.Row) bool { return r.At(1) != "" && r.At(1) == top[start-1].At(1) }) {
		start--
	}
	return max(start-1, none)
}

func (p *reader) chooseColumns(data []rows.Row, width int) (err error) {
	if p.Community != "" {
		if p.community, err = rows.Column(p.titles, width, remedy.CommunityColumn, p.Community); err != nil {
			return err
		}
	} else if p.titles != nil {
		p.community = firstOf(p.titles, communityNames, none)
	}
	if p.Node != "" {
		if p.node, err = rows.Column(p.titles, width, remedy.NodeColumn, p.Node); err != nil {
			return err
		}
	} else if p.titles != nil || p.community == 0 {
		p.node = p.bestNodeColumn(data, width)
	}
	if p.community == none || p.community == p.node && p.Community == "" {
		if p.community = p.onlyOther(width); p.community == none {
			return remedy.Errorf("it is not clear which column holds the communities; name it with %s (the header has %s)",
				remedy.CommunityColumn, rows.List(p.titles))
		}
	}
	if p.community == p.node {
		return remedy.Errorf("one column cannot hold both the node and its community; give %s and %s", remedy.NodeColumn, remedy.CommunityColumn)
	}
	if p.community < len(p.titles) && rows.Fold(p.titles[p.community]) == "community" && !p.OneValue {
		p.bridge, p.bridgeTo = rows.Find(p.titles, "bridge"), rows.Find(p.titles, "bridgeTo")
		p.levels = rows.Find(p.titles, levelsTitle)
		p.bridgeScore, p.innerShare = rows.Find(p.titles, column.BridgeScore), rows.Find(p.titles, column.InnerShare)
	}
	p.rest = p.titles == nil && p.Community == "" && p.node == 0 && !p.OneValue
	if p.rest && width > 2 && len(data) > 2 && rows.All(data, func(r rows.Row) bool { return len(r.Cells) == width }) {
		doubt := remedy.Errorf("there is no header, so all columns after the first were read as communities; %s chooses one", remedy.CommunityColumn)
		if p.Strict {
			return sink.Strictly(doubt)
		}
		p.warnings = append(p.warnings, remedy.Textf(p.ctx, "%s", doubt))
	}
	return nil
}

// bestNodeColumn returns the column whose name is usual and whose cells name
// the most nodes: of Gephi's Id and Label, either may hold the names.
func (p *reader) bestNodeColumn(data []rows.Row, width int) int {
	var candidates []int
	for _, name := range nodeNames {
		if i := rows.Find(p.titles, name); i != none && i != p.community {
			candidates = append(candidates, i)
		}
	}
	if candidates == nil || rows.Fold(p.titles[candidates[0]]) == "label" {
		first := 0
		for first < width-1 && (first == p.community || first < len(p.titles) && p.titles[first] == "" && width > 2) {
			first++
		}
		candidates = slices.Insert(candidates, 0, first)
	}
	best, most := candidates[0], 0
	for _, i := range candidates {
		found := map[int]bool{}
		for _, row := range data {
			if i < len(row.Cells) {
				found[p.find(row.Cells[i])] = true
			}
		}
		if delete(found, none); len(found) > most {
			best, most = i, len(found)
		}
	}
	return best
}

// onlyOther returns the one named column beside the node's, or none.
func (p *reader) onlyOther(width int) int {
	other := none
	for i := range width {
		if i == p.node || width > 2 && (i >= len(p.titles) || p.titles[i] == "") {
			continue
		}
		if other != none {
			return none
		}
		other = i
	}
	return other
}
