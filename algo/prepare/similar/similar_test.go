package similar_test

import (
	"context"
	"errors"
	"fmt"
	"math"
	"math/rand/v2"
	"reflect"
	"slices"
	"strings"
	"testing"

	"github.com/commtag/commtag/algo"
	"github.com/commtag/commtag/algo/prepare/similar"
	"github.com/commtag/commtag/graph"
)

// In the test graphs, node v has the topic v mod topics.
const topics = 4

// planted returns n nodes with so many edges each, of which a share stays in the topic. The last 20 have none.
func planted(t testing.TB, n, edges int, inside float64) *graph.Graph {
	t.Helper()
	var b graph.Builder
	for v := range n {
		b.Node(graph.IntKey(int64(v)))
	}
	random, linked := rand.New(rand.NewPCG(1, 1)), n-20
	for v := range linked {
		for range edges {
			w := random.IntN(linked)
			if random.Float64() < inside {
				w += v%topics - w%topics
			}
			b.AddEdge(v, w)
		}
	}
	g, err := b.Build(t.Context(), graph.BuildOptions{})
	if err != nil {
		t.Fatal(err)
	}
	return g
}

type maker func(topic int, random *rand.Rand) any

func text(first rune, separator string) maker {
	return func(topic int, random *rand.Rand) any {
		var terms []string
		for i := range 24 {
			word := rune(random.IntN(20*topics + 60))
			if i%2 == 0 {
				word = rune(20*topic + random.IntN(20))
			}
			terms = append(terms, string([]rune{first + word/20, first + word%20}))
		}
		return strings.Join(terms, separator)
	}
}

func embedding(length int) maker {
	return func(topic int, random *rand.Rand) any {
		center, x := rand.New(rand.NewPCG(7, uint64(topic))), make([]float32, length)
		for i := range x {
			x[i] = float32(3 + center.NormFloat64() + random.NormFloat64())
		}
		return x
	}
}

var makers = map[string]maker{
	"text latin":     text('a', " "),
	"text chinese":   text('一', ""),
	"text thai":      text('ก', ""),
	"category":       func(topic int, _ *rand.Rand) any { return fmt.Sprint("New Topic ", topic) },
	"category list":  func(topic int, r *rand.Rand) any { return []any{fmt.Sprint("t", topic), fmt.Sprint("x", r.IntN(3))} },
	"number":         func(topic int, r *rand.Rand) any { return 1e6 + float64(topic) + 0.1*r.NormFloat64() },
	"embedding":      embedding(48),
	"embedding long": embedding(1536),
	"embedding text": func(topic int, r *rand.Rand) any { return fmt.Sprint(embedding(48)(topic, r)) },
	"embedding place": func(topic int, r *rand.Rand) any { // all on one line from the origin
		return []float64{52 + 0.01*float64(topic) + 0.001*r.NormFloat64(), 13 + 0.001*r.NormFloat64()}
	},
}

func valuesOf(n int, make maker) (values []any) {
	for v := range n {
		values = append(values, make(v%topics, rand.New(rand.NewPCG(3, uint64(v)))))
	}
	return values
}

func shuffled(values []any, seed uint64) []any {
	rand.New(rand.NewPCG(seed, 4)).Shuffle(len(values), reflect.Swapper(values))
	return values
}

func link(t testing.TB, g *graph.Graph, values []any, weight *float64) (*graph.Graph, *similar.Report) {
	t.Helper()
	linked, report, err := similar.Link(t.Context(), g, map[string][]any{"a": values}, similar.Options{By: []string{"a"}, Weight: weight}, algo.Options{})
	if err != nil {
		t.Fatal(err)
	}
	return linked, report
}

// added returns the pairs that linked has and g lacks.
func added(g, linked *graph.Graph) (pairs [][2]int) {
	for v := range g.Order() {
		for _, w := range linked.Neighbors(v) {
			if v < int(w) && !slices.Contains(g.Neighbors(v), w) {
				pairs = append(pairs, [2]int{v, int(w)})
			}
		}
	}
	return pairs
}

func withinTopic(pairs [][2]int) float64 {
	within := 0
	for _, pair := range pairs {
		if pair[0]%topics == pair[1]%topics {
			within++
		}
	}
	return float64(within) / float64(len(pairs))
}

func TestEveryKindLinksTheNodesOfATopic(t *testing.T) {
	const n = 400
	for name, make := range makers {
		for _, edges := range []int{0, 4} {
			g := planted(t, n, edges, 0.5)
			linked, report := link(t, g, valuesOf(n, make), nil)
			if a := report.Attributes[0]; !strings.HasPrefix(name, a.Kind) || !a.Used || a.Nodes != n || report.Warnings != nil {
				t.Errorf("%s, %d edges each: %+v", name, edges, report)
			}
			if share := withinTopic(added(g, linked)); !(share > 0.9) {
				t.Errorf("%s, %d edges each: only %.2f of the links stay in a topic", name, edges, share)
			}
			if report.Placed < 20 || linked.Degree(n-1) < 10 {
				t.Errorf("%s, %d edges each: %d nodes were placed", name, edges, report.Placed)
			}
		}
	}
}

func TestKindsCountAboutEqually(t *testing.T) {
	const n = 400
	g, half := planted(t, n, 0, 0), func(v int) int { return v / topics % topics }
	for _, other := range []string{"text latin", "embedding long", "number"} {
		values := map[string][]any{"a": valuesOf(n, makers["category"]), "b": make([]any, n)}
		for v := range n {
			values["b"][v] = makers[other](half(v), rand.New(rand.NewPCG(5, uint64(v))))
		}
		linked, _, err := similar.Link(t.Context(), g, values, similar.Options{By: []string{"a", "b"}}, algo.Options{})
		if err != nil {
			t.Fatal(err)
		}
		pairs := added(g, linked)
		all := len(pairs)
		pairs = slices.DeleteFunc(pairs, func(p [2]int) bool { return p[0]%topics != p[1]%topics || half(p[0]) != half(p[1]) })
		if 10*len(pairs) < 9*all {
			t.Errorf("beside %s, only %d of %d links join nodes that are alike in both", other, len(pairs), all)
		}
	}
}

func TestUnrelatedAttributesGetNoWeightUnlessItIsGiven(t *testing.T) {
	const n = 400
	g := planted(t, n, 8, 0.8)
	for name, make := range makers {
		values := shuffled(valuesOf(n, make), 1)
		linked, report := link(t, g, values, nil)
		if linked != g || report.Attributes[0].Used || len(report.Warnings) != 1 || !strings.Contains(report.Warnings[0], "unrelated") {
			t.Errorf("%s: %+v", name, report)
		}
	}
	values := map[string][]any{"noise": shuffled(valuesOf(n, makers["embedding"]), 2), "a": valuesOf(n, makers["category"])}
	both, _, err := similar.Link(t.Context(), g, values, similar.Options{By: []string{"noise", "a"}}, algo.Options{})
	if alone, _ := link(t, g, values["a"], nil); err != nil || !reflect.DeepEqual(both, alone) {
		t.Errorf("noise beside a good attribute changes the links, or fails with %v", err)
	}
	if _, report := link(t, g, values["noise"], new(0.5)); report.Share != 0.5 || report.Warnings != nil {
		t.Errorf("with a weight: %+v", report)
	}
}

func TestAFaintlyRelatedAttributeGetsLittleWeight(t *testing.T) {
	const n = 1000
	_, faint := link(t, planted(t, n, 20, 0.07), valuesOf(n, makers["category"]), nil)
	_, strong := link(t, planted(t, n, 20, 0.7), valuesOf(n, makers["category"]), nil)
	if faint.Share <= 0 || faint.Share > 0.15 || strong.Share != 0.333333 {
		t.Errorf("the shares are %v and %v", faint.Share, strong.Share)
	}
}

func TestTheLinksGetTheirShare(t *testing.T) {
	const n = 200
	g := planted(t, n, 3, 0.7)
	for _, share := range []float64{0.1, 0.5, 0.9} {
		linked, report := link(t, g, valuesOf(n, makers["embedding"]), &share)
		_, _, weights := linked.CSR()
		total, links := 0.0, 0
		for _, weight := range weights {
			total += weight / 2
			if weight != 1 {
				links++
			}
		}
		if got := 1 - float64(g.Size())/total; math.Abs(got-share) > 1e-9 || report.Share != share || report.Links != links/2 {
			t.Errorf("asked for %v, got %v in %d links: %+v", share, got, links/2, report)
		}
	}
	if linked, _ := link(t, g, valuesOf(n, makers["embedding"]), new(0.0)); linked != g {
		t.Error("the share 0 adds links")
	}
	all, _ := link(t, g, valuesOf(n, makers["embedding"]), new(1.0))
	if alone, _ := link(t, planted(t, n, 0, 0), valuesOf(n, makers["embedding"]), nil); !reflect.DeepEqual(all, alone) {
		t.Error("at the share 1 the edges still count")
	}
}

func TestThreadsAndTheOrderOfAttributesDoNotMatter(t *testing.T) {
	const n = 2500
	g := planted(t, n, 4, 0.6)
	values := map[string][]any{"a": valuesOf(n, makers["text latin"]), "b": valuesOf(n, embedding(100)), "c": valuesOf(n, makers["number"])}
	one, _, err1 := similar.Link(t.Context(), g, values, similar.Options{By: []string{"a", "b", "c"}}, algo.Options{Threads: 1})
	many, _, err2 := similar.Link(t.Context(), g, values, similar.Options{By: []string{"c", "b", "a"}}, algo.Options{Threads: 5})
	if err := errors.Join(err1, err2); err != nil || !reflect.DeepEqual(one, many) {
		t.Errorf("the graphs differ, or there is the error %v", err)
	}
}

func TestAFewMoreNodesChangeFewLinks(t *testing.T) {
	const n = 1000
	for _, name := range []string{"text latin", "category", "embedding"} {
		g, more := planted(t, n, 0, 0), planted(t, n+n/100, 0, 0)
		before, _ := link(t, g, valuesOf(n, makers[name]), nil)
		after, _ := link(t, more, valuesOf(more.Order(), makers[name]), nil)
		if lost := len(added(after, padded(t, before, more))); 10*lost > before.Size() {
			t.Errorf("%s: %d of %d links are lost", name, lost, before.Size())
		}
	}
}

// padded returns g with the further nodes of more.
func padded(t *testing.T, g, more *graph.Graph) *graph.Graph {
	t.Helper()
	offsets, neighbors, _ := g.CSR()
	offsets = append(slices.Clone(offsets), slices.Repeat([]int{len(neighbors)}, more.Order()-g.Order())...)
	g, err := more.WithCSR(offsets, neighbors, nil)
	if err != nil {
		t.Fatal(err)
	}
	return g
}

func TestNoLinkJoinsTwoGroups(t *testing.T) {
	const n = 200
	g, groups := planted(t, n, 0, 0), make([]string, n)
	for v := range groups {
		groups[v] = strings.Repeat("g", v%3)
	}
	values := map[string][]any{"a": valuesOf(n, makers["embedding"])}
	linked, report, err := similar.Link(t.Context(), g, values, similar.Options{By: []string{"a"}}, algo.Options{Groups: groups})
	if err != nil || report.Placed != n {
		t.Fatal(report, err)
	}
	for _, pair := range added(g, linked) {
		if groups[pair[0]] != groups[pair[1]] {
			t.Fatalf("%v are linked", pair)
		}
	}
}

func TestBadValuesAreCountedAndGetNoLink(t *testing.T) {
	const n = 100
	for _, c := range []struct {
		maker string
		value any
		want  string
	}{
		{"text latin", " ", "that have no value"},
		{"embedding", nil, "that have no value"},
		{"embedding", "n/a", "not of the kind embedding"},
		{"embedding", make([]float64, 48), "only zeros"},
		{"embedding", append(slices.Repeat([]any{1.0}, 47), math.NaN()), "NaN"},
		{"embedding place", []any{1.0, nil}, "null"},
		{"number", "many", "not of the kind number"},
		{"number", math.Inf(1), "infinite"},
	} {
		values := valuesOf(n, makers[c.maker])
		values[7], values[9] = c.value, c.value
		linked, report := link(t, planted(t, n, 0, 0), values, nil)
		got := strings.Join(report.Warnings, "\n")
		if !strings.Contains(got, c.want) || !strings.HasSuffix(got, `2 of 100, such as "7"`) || linked.Degree(7) > 0 || report.Placed != n-2 {
			t.Errorf("%v among %s: %+v", c.value, c.maker, report)
		}
	}
}

func TestNumbersAmongCategoriesAreCountedAndUsed(t *testing.T) {
	values := valuesOf(100, makers["category"])
	values[7], values[9] = int64(1984), 1984.0
	linked, report := link(t, planted(t, len(values), 0, 0), values, nil)
	if got := strings.Join(report.Warnings, "\n"); !strings.Contains(got, `2 of 100, such as that of "7"`) || !slices.Contains(linked.Neighbors(7), 9) {
		t.Errorf("%+v", report)
	}
}

func TestValuesThatTellNothingAddNoLink(t *testing.T) {
	g := planted(t, 60, 0, 0)
	for _, make := range []maker{
		func(int, *rand.Rand) any { return "all the same" },
		func(int, *rand.Rand) any { return 7 },
		func(int, *rand.Rand) any { return slices.Repeat([]float64{1, 2, 3}, 7) },
		func(_ int, r *rand.Rand) any { return fmt.Sprint("id", r.Uint64()) },
	} {
		if linked, report := link(t, g, valuesOf(g.Order(), make), nil); linked != g || len(report.Warnings) != 1 {
			t.Errorf("%v: %+v", valuesOf(2, make), report)
		}
	}
}

func TestErrors(t *testing.T) {
	const n = 40
	g := planted(t, n, 1, 1)
	with := func(value any) []any { return slices.Replace(valuesOf(n, makers["embedding"]), 0, 1, value) }
	values := map[string][]any{
		"short": with([]float32{1, 2}), "long": with(make([]float32, 5000)), "none": make([]any, n), "few": {1},
		"text": valuesOf(n, makers["category"]), "nan": slices.Repeat([]any{[]float64{math.NaN()}}, n),
	}
	for by, want := range map[string]string{
		"short":                  `the node "0" has 2 numbers where others have 48`,
		"long":                   `the node "0": the embedding has 5000 numbers, and the limit is 4096`,
		"none":                   "no node has this attribute",
		"absent":                 "no node has this attribute",
		"few":                    "a value for each of the 40 nodes, not 1",
		"text:number":            `no node has a value of the kind number; "0" has "New Topic 0"`,
		"text:embedding":         "no node has a value of the kind embedding",
		"nan":                    `that of "0" holds NaN`,
		"text text:text":         `names "text" twice`,
		strings.Repeat("a ", 33): "the limit is 32",
	} {
		_, _, err := similar.Link(t.Context(), g, values, similar.Options{By: strings.Fields(by)}, algo.Options{})
		if err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%s: got %v, want %q", by, err, want)
		}
	}
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	if _, _, err := similar.Link(ctx, g, values, similar.Options{By: []string{"text"}}, algo.Options{}); !errors.Is(err, context.Canceled) {
		t.Errorf("when canceled: %v", err)
	}
}
