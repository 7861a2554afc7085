package writeback

import (
	"iter"
	"slices"
	"strconv"
	"strings"

	"github.com/commtag/commtag/connector"
	"github.com/commtag/commtag/graph"
	"github.com/commtag/commtag/writeback/internal/bulk"
)

// An update says which of a node's properties must change, and how. The nodes of
// one update share a statement, so that neither an unchanged value nor a
// constant is sent for each node.
type update uint8

const (
	setCommunity update = 1 << iota
	setBridgeFalse
	setBridgeTrue
	setBridgeTo
	removeBridgeTo
	setLevels
	removeStaleLists
	updateKinds // their number
)

// A difference lists the nodes of each update.
type difference [updateKinds][]int

func (r *run) findChanges(nodes iter.Seq[int]) *difference {
	return findChanges(r.opt, r.pulled.Properties, r.report.Tags, r.staleLists(), nodes)
}

// findChanges compares the nodes' tags with the stored values, which may be of any
// type. staleLists are the properties with levels that nothing keeps up to date.
func findChanges(opt Options, stored map[string][]any, tags graph.Tags, staleLists []string, nodes iter.Seq[int]) *difference {
	community, bridge, bridgeTo := opt.Properties()
	communities, bridges, lists, levels := stored[community], stored[bridge], stored[bridgeTo], stored[opt.levelsProperty()]
	var d difference
	for v := range nodes {
		var u update
		if old, ok := communities[v].(int64); !ok || old != tags.Community[v] {
			u |= setCommunity
		}
		if bridge != "" {
			u |= bridgeChange(bridges[v], tags.Bridge != nil && tags.Bridge[v])
		}
		if bridgeTo != "" {
			var list []int64
			if tags.BridgeTo != nil {
				list = tags.BridgeTo[v]
			}
			u |= bridgeToChange(lists[v], list)
		}
		if opt.Levels {
			old, _ := levels[v].([]any)
			if !slices.EqualFunc(old, tags.Levels, func(a any, level []int64) bool { return isID(a, level[v]) }) {
				u |= setLevels
			}
		}
		// A list must never contradict the community, or the community nodes.
		for _, property := range staleLists {
			if old, _ := stored[property][v].([]any); len(old) > 0 && (u&setCommunity != 0 || opt.CommunityNodes) {
				u |= removeStaleLists
			}
		}
		if u != 0 {
			d[u] = append(d[u], v)
		}
	}
	return &d
}

func isID(value any, id int64) bool {
	stored, ok := value.(int64)
	return ok && stored == id
}

func bridgeChange(stored any, bridge bool) update {
	switch old, ok := stored.(bool); {
	case ok && old == bridge:
		return 0
	case bridge:
		return setBridgeTrue
	}
	return setBridgeFalse
}

func bridgeToChange(stored any, list []int64) update {
	old, _ := stored.([]any)
	switch {
	case len(list) == 0 && stored != nil:
		return removeBridgeTo
	case slices.EqualFunc(old, list, isID):
		return 0
	}
	return setBridgeTo
}

// upTo yields the nodes of a graph of n.
func upTo(n int) iter.Seq[int] {
	return func(yield func(int) bool) {
		for v := 0; v < n && yield(v); {
			v++
		}
	}
}

func (d *difference) count() (nodes int) {
	for _, list := range d {
		nodes += len(list)
	}
	return nodes
}

// tasks returns the statements that make the changes.
func (r *run) tasks(d *difference) (tasks []bulk.Task) {
	removeLists := r.record.Claims.Remove(r.staleLists())
	for u, nodes := range d {
		tasks = append(tasks, bulk.Divide(r.pulled, nodes, func(nodes []int, params map[string]any) string {
			clause := update(u).clause(r.opt, r.report.Tags, nodes, params)
			if update(u)&removeStaleLists != 0 {
				clause += " " + removeLists
			}
			return clause
		})...)
	}
	return tasks
}

// clause returns the clause that sets the values of n, the node nodes[i], and adds its parameters to params.
func (u update) clause(opt Options, tags graph.Tags, nodes []int, params map[string]any) string {
	community, bridge, bridgeTo := opt.Properties()
	var items []string
	set := func(property, value string) { items = append(items, "n."+connector.Quote(property)+" = "+value) }
	if u&setCommunity != 0 {
		set(community, "$communities[i]")
		params["communities"] = bulk.Column(nodes, func(v int) int64 { return tags.Community[v] })
	}
	if u&(setBridgeFalse|setBridgeTrue) != 0 {
		set(bridge, strconv.FormatBool(u&setBridgeTrue != 0))
	}
	if u&setBridgeTo != 0 {
		set(bridgeTo, "$lists[i]")
		params["lists"] = bulk.Column(nodes, func(v int) []int64 { return tags.BridgeTo[v] })
	}
	if u&removeBridgeTo != 0 {
		set(bridgeTo, "null")
	}
	if u&setLevels != 0 {
		var elements []string
		for i, level := range tags.Levels {
			name := "level" + strconv.Itoa(i)
			elements, params[name] = append(elements, "$"+name+"[i]"), bulk.Column(nodes, func(v int) int64 { return level[v] })
		}
		set(opt.levelsProperty(), "["+strings.Join(elements, ", ")+"]")
	}
	if items == nil {
		return ""
	}
	return "SET " + strings.Join(items, ", ")
}
