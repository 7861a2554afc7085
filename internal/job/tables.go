package job

import (
	"context"
	"fmt"
	"io"
	"os"
	"slices"
	"strings"

	"github.com/commtag/commtag/config"
	"github.com/commtag/commtag/formats"
	"github.com/commtag/commtag/graph"
	"github.com/commtag/commtag/internal/display"
	"github.com/commtag/commtag/writeback"
)

// namesFile reports whether the value of --truth or --communities is a file
// rather than a node attribute: it exists, or it is spelt like a table's path.
func namesFile(value string) bool {
	if info, err := os.Stat(value); err == nil && !info.IsDir() {
		return true
	}
	return value == stream || strings.ContainsAny(value, "/"+string(os.PathSeparator)) ||
		slices.Contains([]string{".csv", ".tsv", ".txt", ".clu", ".dat"}, formats.Ext(value))
}

// filesOf returns those of the values that name files.
func filesOf(values ...string) []string {
	return slices.DeleteFunc(slices.Clone(values), func(value string) bool { return !namesFile(value) })
}

// checkTableNames refuses a graph file in place of a table, as a few of its lines
// might pass for rows.
func checkTableNames(j config.Job) error {
	for _, path := range append(filesOf(j.Truth, j.Communities), j.Previous) {
		if f, ok := formats.ForPath(path); ok && f.NodeAttrs {
			return usagef("%s is a graph, but a table of node and community is needed, such as detect writes with -o FILE.csv", path)
		}
	}
	return nil
}

// attributesOf returns the node attributes to read for those of the values that
// name one: each with the attribute in which we store further memberships beside it.
func attributesOf(values ...string) []string {
	var names []string
	for _, value := range values {
		if value != "" && !namesFile(value) {
			names = append(names, value, bridgeToOf(value))
		}
	}
	slices.Sort(names)
	return slices.Compact(names)
}

func bridgeToOf(community string) string {
	_, _, bridgeTo := writeback.Options{Community: community}.Properties()
	return bridgeTo
}

// readCommunities reads the table or the attribute that a flag names.
func (m *monitor) readCommunities(ctx context.Context, j config.Job, in *input, flag, value string) (*formats.Table, error) {
	if !namesFile(value) {
		return m.readAttribute(in, flag, value)
	}
	table, err := m.readTable(ctx, j, in, flag, value)
	if err == nil && table.Unknown > 0 {
		m.warn(fmt.Sprintf("%s: ignored %s whose node is not in the graph", inputName(value), display.Count(table.Unknown, "row")))
	}
	return table, err
}

func (m *monitor) readAttribute(in *input, flag, value string) (*formats.Table, error) {
	values := in.values[value]
	if !slices.ContainsFunc(values, func(v any) bool { return v != nil }) {
		hint := ""
		if len(in.nodeAttrs) > 0 {
			hint = "; the nodes have " + display.List(in.nodeAttrs, 12)
		}
		return nil, fmt.Errorf("%s: %q is neither a file nor an attribute of any node%s", flag, value, hint)
	}
	table, err := formats.TableOf(joinMemberships(values, in.values[bridgeToOf(value)]))
	if err != nil {
		return nil, fmt.Errorf("%s %s: %w", flag, value, err)
	}
	if noneAssigned(table) {
		return nil, fmt.Errorf("%s: the attribute %q is empty on every node", flag, value)
	}
	m.warn(table.Warnings...)
	return table, nil
}

// noneAssigned reports whether the graph has nodes and none has a community. Any
// result would agree perfectly with such a table.
func noneAssigned(table *formats.Table) bool {
	return len(table.Community) > 0 && !slices.ContainsFunc(table.Community, func(c int64) bool { return c != graph.NoCommunity })
}

// joinMemberships makes one list of a node's community and those it bridges to.
func joinMemberships(own, others []any) []any {
	all := slices.Clone(own)
	for v, other := range others {
		switch list, isList := other.([]any); {
		case own[v] == nil || other == nil:
		case isList:
			all[v] = append([]any{own[v]}, list...)
		default:
			all[v] = []any{own[v], other}
		}
	}
	return all
}

func (m *monitor) readTable(ctx context.Context, j config.Job, in *input, flag, path string) (*formats.Table, error) {
	opt := j.Table
	opt.Name, opt.Order = inputName(path), in.order
	var table *formats.Table
	err := m.step("Reading "+opt.Name, nil, func(progress) error {
		return m.withInput(ctx, path, func(r io.Reader) (err error) {
			table, err = formats.ReadTable(ctx, r, in.graph, opt)
			return err
		})
	})
	if err != nil {
		return nil, fmt.Errorf("%s: %w", flag, err)
	}
	if noneAssigned(table) {
		return nil, fmt.Errorf("%s: %s gives no node a community", flag, opt.Name)
	}
	m.warn(table.Warnings...)
	return table, nil
}
