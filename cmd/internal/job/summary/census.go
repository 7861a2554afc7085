package summary

import (
	"github.com/commtag/commtag/cmd/internal/display"
	"github.com/commtag/commtag/graph"
)

// A Census counts communities that were not found by detection.
type Census struct {
	// Communities includes those that have only bridge nodes for members.
	Communities int `json:"communities"`
	// Largest, like a detection's, counts each node in its own community alone.
	Largest int `json:"largest"`
	Bridges int `json:"bridges"`
	// Unassigned counts the nodes that have no community.
	Unassigned int `json:"unassigned"`
}

// CensusOf counts the communities of tags.
func CensusOf(tags graph.Tags) Census {
	var c Census
	sizes := map[int64]int{}
	for v, id := range tags.Community {
		if id == graph.NoCommunity {
			c.Unassigned++
			continue
		}
		sizes[id]++
		c.Largest = max(c.Largest, sizes[id])
		if tags.Bridge != nil && tags.Bridge[v] {
			c.Bridges++
		}
	}
	for _, others := range tags.BridgeTo {
		for _, other := range others {
			sizes[other] += 0
		}
	}
	c.Communities = len(sizes)
	return c
}

// DescribeCensus adds the census of a graph with so many nodes to t.
func (c Census) DescribeCensus(t *display.Table, nodes int) {
	t.Row("Communities", GroupsText(c.Communities, c.Largest, nodes))
	if c.Bridges > 0 {
		t.Fact("Bridge nodes", "%s (%s)", display.Number(c.Bridges), display.Percent(c.Bridges, nodes))
	}
	if c.Unassigned > 0 {
		t.Fact("Unassigned", "%s, each of which is a community by itself to the modularity", display.Count(c.Unassigned, "node"))
	}
}
