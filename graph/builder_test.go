package graph

import (
	"context"
	"errors"
	"fmt"
	"maps"
	"math"
	"math/rand/v2"
	"reflect"
	"slices"
	"strings"
	"testing"
)

// An entry is an edge as a source lists it. A negative weight stands for none.
type entry struct {
	v, w   string
	weight float64
}

func built(t testing.TB, threads int, entries ...entry) *Graph {
	t.Helper()
	var b Builder
	for _, e := range entries {
		v, w := b.NodeBytes([]byte(e.v)), b.Node(ParseKey(e.w))
		if e.weight < 0 {
			b.AddEdge(v, w)
		} else if err := b.AddWeightedEdge(v, w, e.weight); err != nil {
			t.Fatal(err)
		}
	}
	g, err := b.Build(t.Context(), BuildOptions{Threads: threads})
	if err != nil {
		t.Fatal(err)
	}
	for v := range b.Order() {
		if g.Key(b.Index(v)) != b.Key(v) {
			t.Fatalf("handle %d has the key %v, but its node has %v", v, b.Key(v), g.Key(b.Index(v)))
		}
	}
	return g
}

// rows prints g as "node: neighbour*weight ...; node: ...".
func rows(g *Graph) string {
	var lines []string
	for v := range g.Order() {
		line := g.Key(v).String() + ":"
		for i, w := range g.Neighbors(v) {
			if line += " " + g.Key(int(w)).String(); g.Weighted() {
				line += fmt.Sprint("*", g.Weights(v)[i])
			}
		}
		lines = append(lines, line)
	}
	return strings.Join(lines, "; ")
}

func TestBuild(t *testing.T) {
	for name, c := range map[string]struct {
		entries []entry
		want    string
	}{
		"no nodes":                {nil, ""},
		"a self-loop":             {[]entry{{"a", "a", 5}}, "a:"},
		"integers by value":       {[]entry{{"10", "9", -1}, {"-3", "9", -1}}, "-3: 9; 9: -3 10; 10: 9"},
		"any text makes it bytes": {[]entry{{"10", "9", -1}, {"007", "7", -1}}, "007: 7; 10: 9; 7: 007; 9: 10"},
		"a huge key":              {[]entry{{"9223372036854775807", "1", -1}}, "1: 9223372036854775807; 9223372036854775807: 1"},
		"the empty name":          {[]entry{{"", "0", -1}}, ": 0; 0: "},
		"parallel edges once":     {[]entry{{"a", "b", -1}, {"b", "a", -1}, {"a", "b", -1}}, "a: b; b: a"},
		"weights add up":          {[]entry{{"a", "b", -1}, {"b", "a", 2.5}}, "a: b*3.5; b: a*3.5"},
		"weights of 1 add up":     {[]entry{{"a", "b", 1}, {"b", "a", 1}}, "a: b*2; b: a*2"},
		"all 1 is unweighted":     {[]entry{{"a", "b", 1}, {"b", "c", -1}}, "a: b; b: a c; c: b"},
		"zero is no edge":         {[]entry{{"a", "b", 0}}, "a:; b:"},
	} {
		t.Run(name, func(t *testing.T) {
			if got := rows(built(t, 0, c.entries...)); got != c.want {
				t.Errorf("got %q, want %q", got, c.want)
			}
		})
	}
}

func TestBadWeightsNameTheEdge(t *testing.T) {
	for _, weight := range []float64{-1, math.NaN(), math.Inf(1), math.Inf(-1)} {
		var b Builder
		err := b.AddWeightedEdge(b.Node(ParseKey("x")), b.Node(IntKey(4)), weight)
		if err == nil || !strings.Contains(err.Error(), `"x" and "4"`) {
			t.Errorf("weight %v: got %v", weight, err)
		}
	}
	var b Builder
	b.Node(ParseKey("a"))
	v, w := b.Node(ParseKey("x")), b.Node(ParseKey("y"))
	_ = errors.Join(b.AddWeightedEdge(v, w, math.MaxFloat64), b.AddWeightedEdge(w, v, math.MaxFloat64))
	if _, err := b.Build(t.Context(), BuildOptions{}); err == nil || !strings.Contains(err.Error(), `"x" and "y"`) {
		t.Errorf("overflowing sum: got %v", err)
	}
}

func TestRename(t *testing.T) {
	var b Builder
	b.AddEdge(b.Node(IntKey(1)), b.Node(IntKey(2)))
	if b.Rename(func(int) Key { return ParseKey("same") }) || b.Key(1) != IntKey(2) {
		t.Error("equal keys were accepted")
	}
	if !b.Rename(func(v int) Key { return ParseKey([]string{"z", "y"}[v]) }) {
		t.Fatal("distinct keys were refused")
	}
	if g, err := b.Build(t.Context(), BuildOptions{}); err != nil || rows(g) != "y: z; z: y" {
		t.Errorf("got %q, %v", rows(g), err)
	}
}

// The graphs span several chunks and buckets, and the sparse keys cross the growing dense table.
func TestBuildAgreesWithAMapInAnyOrder(t *testing.T) {
	for name, key := range map[string]func(int) string{
		"dense":  func(v int) string { return fmt.Sprint(v) },
		"sparse": func(v int) string { return fmt.Sprint(v*4000 - 9000) },
		"text":   func(v int) string { return fmt.Sprint(strings.Repeat("n", v%2), v) },
	} {
		for _, weighted := range []bool{false, true} {
			t.Run(fmt.Sprint(name, weighted), func(t *testing.T) {
				random := rand.New(rand.NewPCG(1, 2))
				entries, want := make([]entry, 20000), map[[2]string]float64{}
				for i := range entries {
					v := random.IntN(2000)
					e := entry{key(v), key(v + random.IntN(8)), -1}
					if weighted {
						e.weight = random.Float64()
					}
					if entries[i] = e; e.v != e.w {
						want[[2]string{e.v, e.w}] += e.weight
						want[[2]string{e.w, e.v}] += e.weight
					}
				}
				g := built(t, 1, entries...)
				for v := range g.Order() {
					if found, ok := g.Find(g.Key(v)); !ok || found != v || !slices.IsSorted(g.Neighbors(v)) {
						t.Fatalf("node %d: found at %d, %v, with neighbours %v", v, found, ok, g.Neighbors(v))
					}
				}
				if !maps.EqualFunc(edgeMap(g), want, func(a, b float64) bool { return !weighted || math.Abs(a-b) < 1e-12 }) {
					t.Error("the edges differ")
				}
				random.Shuffle(len(entries), func(i, j int) {
					entries[i], entries[j] = entries[j], entry{entries[i].w, entries[i].v, entries[i].weight}
				})
				if !reflect.DeepEqual(built(t, 5, entries...), g) {
					t.Error("shuffled edges on five threads gave another graph")
				}
			})
		}
	}
}

func edgeMap(g *Graph) map[[2]string]float64 {
	edges := map[[2]string]float64{}
	for v := range g.Order() {
		for i, w := range g.Neighbors(v) {
			weight := 1.0
			if g.Weighted() {
				weight = g.Weights(v)[i]
			}
			edges[[2]string{g.Key(v).String(), g.Key(int(w)).String()}] = weight
		}
	}
	return edges
}

func TestBuildStopsWhenTold(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	var b Builder
	b.AddEdge(b.Node(IntKey(1)), b.Node(IntKey(2)))
	if _, err := b.Build(ctx, BuildOptions{}); !errors.Is(err, context.Canceled) {
		t.Errorf("got %v", err)
	}
}

func BenchmarkBuild(b *testing.B) {
	b.ReportAllocs()
	for b.Loop() {
		var builder Builder
		random := rand.New(rand.NewPCG(1, 2))
		for range 1_000_000 {
			builder.AddEdge(builder.Node(IntKey(random.Int64N(100_000))), builder.Node(IntKey(random.Int64N(100_000))))
		}
		if _, err := builder.Build(b.Context(), BuildOptions{}); err != nil {
			b.Fatal(err)
		}
	}
}

// Up to about four million nodes, an arc's row is kept in the spare bits of its neighbour.
func TestBuildOnEitherSideOfTheSpareBits(t *testing.T) {
	for _, n := range []int{1<<22 - 1, 1<<22 + 1} {
		var b Builder
		for v := range n {
			b.Node(IntKey(int64(v)))
		}
		b.AddEdge(n-1, n-2)
		b.AddEdge(1023, n-1)
		g, err := b.Build(t.Context(), BuildOptions{})
		if err != nil {
			t.Fatal(err)
		}
		got, want := [][]int32{g.Neighbors(1023), g.Neighbors(n - 2), g.Neighbors(n - 1)}, [][]int32{{int32(n - 1)}, {int32(n - 1)}, {1023, int32(n - 2)}}
		if g.Size() != 2 || !slices.EqualFunc(got, want, slices.Equal) {
			t.Errorf("%d nodes: the rows are %v, want %v", n, got, want)
		}
	}
}
