package match

import (
	"cmp"
	"slices"

	"github.com/commtag/commtag/graph"
)

// Flows says where the nodes went: it counts them by their earlier and their present
// community, those that stayed included. The flows are sorted by From, and then by To.
//
// previous is nil on a first run, and must otherwise be as long as community. vanished
// counts, by community, the earlier nodes that the graph no longer has. It may be nil.
func Flows(previous, community []int64, vanished map[int64]int) []graph.Flow {
	counts := map[[2]int64]int{}
	for v, to := range community {
		from := graph.NoCommunity
		if previous != nil {
			from = previous[v]
		}
		counts[[2]int64{from, to}]++
	}
	for from, nodes := range vanished {
		counts[[2]int64{from, graph.NoCommunity}] += nodes
	}
	flows := make([]graph.Flow, 0, len(counts))
	for ends, nodes := range counts {
		flows = append(flows, graph.Flow{From: ends[0], To: ends[1], Nodes: nodes})
	}
	slices.SortFunc(flows, func(a, b graph.Flow) int { return cmp.Or(cmp.Compare(a.From, b.From), cmp.Compare(a.To, b.To)) })
	return flows
}
