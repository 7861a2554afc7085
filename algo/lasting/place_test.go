package lasting

import (
	"fmt"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/commtag/commtag/algo"
	"github.com/commtag/commtag/graph"
	"github.com/commtag/commtag/internal/remedy"
)

// placed runs a placement and spells its outcome. Old nodes are given like
// "a=1 b=2/7", with any levels finest first and the community main places before
// the last. All other nodes of the edges are new, and new communities count from 100.
func placed(t *testing.T, old, edges string, main int, opt algo.Options, steer func(*algo.Options, *graph.Graph)) string {
	t.Helper()
	var b graph.Builder
	stored := map[string][]string{}
	depth := 0
	for _, node := range strings.Fields(old) {
		name, ids, _ := strings.Cut(node, "=")
		b.Node(graph.ParseKey(name))
		stored[name] = strings.Split(ids, "/")
		depth = len(stored[name])
	}
	for _, clique := range strings.Fields(edges) {
		for i, v := range clique {
			for _, w := range clique[:i+1] {
				b.AddEdge(b.Node(graph.ParseKey(string(v))), b.Node(graph.ParseKey(string(w))))
			}
		}
	}
	g, err := b.Build(t.Context(), graph.BuildOptions{})
	if err != nil {
		t.Fatal(err)
	}
	if steer != nil {
		steer(&opt, g)
	}
	nextID := int64(99)
	p := &placement{g: g, opt: opt, sizes: map[int64]int{}, total: 1000, newID: func() int64 { nextID++; return nextID }}
	levels := make([][]int64, depth)
	for v := range g.Order() {
		ids := stored[g.Key(v).String()]
		for i := range levels {
			id := graph.NoCommunity
			if ids != nil {
				id, _ = strconv.ParseInt(ids[i], 10, 64)
			}
			levels[i] = append(levels[i], id)
		}
		if ids == nil {
			p.added = append(p.added, v)
		} else {
			p.sizes[levels[depth-1-main][v]]++
		}
	}
	if p.tags.Community = slices.Clone(levels[depth-1-main]); depth > 1 {
		p.tags.Levels = levels
	}
	if err := p.place(t.Context()); err != nil {
		return remedy.Flags.Error(err)
	}
	if err := p.tags.Check(g.Order()); err != nil {
		t.Error(err)
	}
	var texts []string
	for _, v := range p.added {
		text := fmt.Sprint(g.Key(v), "=", p.tags.Community[v])
		if depth > 1 {
			text = fmt.Sprint(g.Key(v), "=", levels[0][v], "/", levels[1][v])
		}
		if p.tags.Bridge[v] {
			text += fmt.Sprint(p.tags.BridgeTo[v])
		}
		texts = append(texts, text)
	}
	return strings.Join(texts, " ")
}

// valuesOf reads values like "a=x b=y".
func valuesOf(g *graph.Graph, pairs string) []string {
	values := make([]string, g.Order())
	for v := range values {
		if _, rest, ok := strings.Cut(pairs, g.Key(v).String()+"="); ok {
			values[v] = rest[:1]
		}
	}
	return values
}

func TestPlacement(t *testing.T) {
	const two = "a=1 b=1 c=1 d=2 e=2"
	for name, c := range map[string]struct {
		old, edges    string // each word of edges is a clique
		opt           algo.Options
		fixed, groups string
		main          int // the level of the community, counted from the last
		want          string
	}{
		"the strongest community":     {old: two, edges: "xa xb xd", want: "x=1"},
		"the smaller of two":          {old: two, edges: "xa xb xd xe", want: "x=2[1]"},
		"no neighbour":                {old: two, edges: "x yz", want: "x=101 y=100 z=100"},
		"a chain":                     {old: two, edges: "dz zy yx", want: "x=2 y=2 z=2"},
		"mainly each other":           {old: two, edges: "wxyz wa xa ya za wb xb", opt: algo.Options{Bridges: "none"}, want: "w=100 x=100 y=100 z=100"},
		"mainly an old community":     {old: two, edges: "xyz xab yab zab", want: "x=1 y=1 z=1"},
		"two new communities":         {old: two, edges: "pqrs wxyz sw pa", want: "p=100 q=100 r=100 s=100 w=101 x=101 y=101 z=101"},
		"too few for the minimum":     {old: two, edges: "xyz xd", opt: algo.Options{MinSize: 4}, want: "x=2 y=2 z=2"},
		"components":                  {old: two, edges: "xyz xd", opt: algo.Options{Algorithm: "components"}, want: "x=2 y=2 z=2"},
		"a full community":            {old: two, edges: "xa xb xd ya yd", opt: algo.Options{MaxSize: 3, Bridges: "none"}, want: "x=2 y=100"},
		"groups":                      {old: two, edges: "xa xb xd ya", groups: "a=s b=s c=s d=t e=t x=t y=t", want: "x=2 y=100"},
		"a known fixed value":         {old: two, edges: "xa xb", fixed: "e=s x=s", opt: algo.Options{Bridges: "none"}, want: "x=2"},
		"a new fixed value":           {old: two, edges: "xa xb xd y za", fixed: "c=s x=t y=t z=u", opt: algo.Options{Bridges: "none"}, want: "x=2 y=2 z=100"},
		"fixed into a full community": {old: two, edges: "x", fixed: "a=s x=s", opt: algo.Options{MaxSize: 3}, want: "without --only-new"},
		"levels":                      {old: "a=3/1 b=4/1 c=4/1 d=2/2", edges: "xa xb xc xd xw pqr", want: "p=100/100 q=100/100 r=100/100 w=4/1 x=4/1"},
		"a parent":                    {old: "a=1/5 b=2/5 c=3/6", edges: "xyz xa yb zc", opt: algo.Options{Bridges: "none"}, want: "x=100/5 y=100/5 z=100/5", main: 1},
		"a parent through a new one":  {old: "a=1/5 b=2/5", edges: "pqrs wxyz pw za", opt: algo.Options{Bridges: "none"}, want: "p=100/5 q=100/5 r=100/5 s=100/5 w=101/5 x=101/5 y=101/5 z=101/5", main: 1},
		"no parent but a community":   {old: "a=1/1 b=2/5 c=3/5", edges: "xyz xa", opt: algo.Options{Bridges: "none"}, want: "x=100/100 y=100/100 z=100/100", main: 1},
		"levels by a fixed value":     {old: "a=3/1 d=2/2", edges: "x", fixed: "a=s x=s", want: "x=3/1"},
	} {
		t.Run(name, func(t *testing.T) {
			got := placed(t, c.old, c.edges, c.main, c.opt, func(opt *algo.Options, g *graph.Graph) {
				if c.fixed != "" {
					opt.Fixed = valuesOf(g, c.fixed)
				}
				if c.groups != "" {
					opt.Groups = valuesOf(g, c.groups)
				}
			})
			if got != c.want && (strings.Contains(c.want, "=") || !strings.Contains(got, c.want)) {
				t.Errorf("got %s, want %s", got, c.want)
			}
		})
	}
}

func TestUnderACountNewNodesJoinTheOldCommunities(t *testing.T) {
	const old, edges = "a=1 b=1", "ab wxyz aw"
	if got := placed(t, old, edges, 0, algo.Options{}, nil); !strings.Contains(got, "100") {
		t.Errorf("without a count, the clique founds no community: %s", got)
	}
	if got := placed(t, old, edges, 0, algo.Options{CommunityCount: 1}, nil); strings.Contains(got, "100") {
		t.Errorf("with a count, it founds one: %s", got)
	}
}
