package report

import (
	"cmp"
	"context"
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/commtag/commtag/internal/display"
)

// A census holds what the page and the drawing need to know about the communities.
type census struct {
	Input
	communities []*community // by falling size
	of          []int32      // each node's place in communities
	inside      []int32      // each node's neighbours in its own community
	bridges     int
}

type community struct {
	id      int64
	nodes   []int32 // the best connected first
	bridges int
	// inner and outer count the ends of edges that stay inside and that leave.
	inner, outer int
	links        []link // the strongest first
	color        string // empty unless it is drawn
}

// A link counts the edges to another community.
type link struct{ to, edges int }

// takeCensus returns early, with figures missing, if ctx is done.
func takeCensus(ctx context.Context, in Input) *census {
	n := in.Graph.Order()
	c := &census{Input: in, of: make([]int32, n), inside: make([]int32, n)}
	byID := map[int64]*community{}
	for v, id := range in.Tags.Community {
		m := byID[id]
		if m == nil {
			m = &community{id: id}
			byID[id], c.communities = m, append(c.communities, m)
		}
		m.nodes = append(m.nodes, int32(v))
		if in.Tags.Bridge[v] {
			m.bridges++
			c.bridges++
		}
	}
	slices.SortFunc(c.communities, func(a, b *community) int {
		return cmp.Or(len(b.nodes)-len(a.nodes), cmp.Compare(a.id, b.id))
	})
	for i, m := range c.communities {
		for _, v := range m.nodes {
			c.of[v] = int32(i)
		}
	}
	edges, shown := make([]int, len(c.communities)), max(maxRows, maxDrawnCommunities)
	if c.drawsNodes() {
		shown = n
	}
	for i := 0; i < min(len(c.communities), shown) && ctx.Err() == nil; i++ {
		c.survey(i, edges)
	}
	return c
}

func (c *census) drawsNodes() bool { return c.Graph.Order() <= maxDrawnNodes }

// survey counts the edges of one community. edges is scratch space, left zero.
func (c *census) survey(i int, edges []int) {
	m := c.communities[i]
	for _, v := range m.nodes {
		for _, w := range c.Graph.Neighbors(int(v)) {
			j := int(c.of[w])
			if j == i {
				c.inside[v]++
			} else if edges[j]++; edges[j] == 1 {
				m.links = append(m.links, link{to: j})
			}
		}
		m.inner += int(c.inside[v])
	}
	for k, l := range m.links {
		m.links[k].edges, edges[l.to] = edges[l.to], 0
		m.outer += m.links[k].edges
	}
	slices.SortFunc(m.links, func(a, b link) int { return cmp.Or(b.edges-a.edges, a.to-b.to) })
	slices.SortFunc(m.nodes, func(v, w int32) int { return int(cmp.Or(c.inside[w]-c.inside[v], v-w)) })
}

// bestConnected returns up to limit of the nodes that keep accepts, those with
// the most neighbours first.
func (c *census) bestConnected(limit int, keep func(v int) bool) (nodes []int32) {
	var keys []uint64 // plain integers sort without a call for each comparison
	for v := range c.Graph.Order() {
		if keep(v) {
			keys = append(keys, ^uint64(c.Graph.Degree(v))<<32|uint64(v))
		}
	}
	slices.Sort(keys)
	for _, key := range keys[:min(limit, len(keys))] {
		nodes = append(nodes, int32(uint32(key)))
	}
	return nodes
}

// name returns v's name as it is shown, in at most limit characters.
func (c *census) name(v int32, limit int) string { return shown(c.Graph.Key(int(v)).String(), limit) }

// shown spells out the characters that XML cannot hold, and shortens s to limit characters.
func shown(s string, limit int) string {
	if strings.ContainsFunc(s, func(r rune) bool { return r < ' ' || r > '~' || r == '@' }) {
		s = nonCharacters.Replace(display.Line(s))
	}
	if utf8.RuneCountInString(s) > limit {
		return string([]rune(s)[:limit-1]) + "…"
	}
	return s
}

var nonCharacters = strings.NewReplacer("\uFFFE", `\ufffe`, "\uFFFF", `\uffff`)
