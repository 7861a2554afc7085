package multilevel_test

import (
	"cmp"
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/commtag/commtag/algo"
	"github.com/commtag/commtag/algo/internal/algotest"
	"github.com/commtag/commtag/algo/measure"
	"github.com/commtag/commtag/graph"
	"github.com/commtag/commtag/graph/generate"
)

// blobs links each point to its ten nearest, in round clouds that barely touch.
func blobs(t *testing.T, clouds, size int) (*graph.Graph, []int64) {
	random := rand.New(rand.NewPCG(1, 2))
	var points [][2]float64
	var cloud []int64
	for c := range clouds {
		for range size {
			points, cloud = append(points, [2]float64{5*float64(c) + random.NormFloat64(), random.NormFloat64()}), append(cloud, int64(c))
		}
	}
	var links []algotest.Link
	others, distance := make([]int, len(points)), make([]float64, len(points))
	for v, p := range points {
		for w, q := range points {
			others[w], distance[w] = w, math.Hypot(p[0]-q[0], p[1]-q[1])
		}
		slices.SortFunc(others, func(a, b int) int { return cmp.Compare(distance[a], distance[b]) })
		for _, w := range others[1:11] {
			links = append(links, algotest.Link{V: v, W: w})
		}
	}
	return algotest.Linked(t, len(points), links...), cloud
}

func TestArbitraryCutsAreClosed(t *testing.T) {
	g, clouds := blobs(t, 5, 100)
	auto := measure.AMI(clouds, algotest.RunWith(t, g, algo.Options{}).Community)
	plain := measure.AMI(clouds, algotest.Run(t, g, "multilevel", "resolution", 1).Community)
	if auto < plain+0.03 {
		t.Errorf("AMI is %.3f, and %.3f at resolution 1", auto, plain)
	}
}

// Several links between neighbours are far from what the planted model expects.
func TestCliquesStayApartHoweverTheyAreLinked(t *testing.T) {
	const cliques, size = 60, 8
	var links []algotest.Link
	var want []int
	for c := range cliques {
		links, want = append(links, algotest.Clique(c*size, size)...), append(want, slices.Repeat([]int{c}, size)...)
		for i := range 3 {
			links = append(links, algotest.Link{V: c*size + i, W: (c+1)%cliques*size + 4 + i})
		}
	}
	algotest.WantPartition(t, algotest.RunWith(t, algotest.Linked(t, len(want), links...), algo.Options{}), want)
}

// A node in two communities sends many edges to one of them, which must not pass for locality.
func TestOverlapsKeepThePlantedScale(t *testing.T) {
	g, planted := algotest.PlantedGraph(t, generate.LFROptions{Nodes: 2000, Degree: 10, MaxDegree: 30, MinSize: 10, MaxSize: 40, Mu: 0.1, Overlapping: 200, Memberships: 2})
	want := int(slices.Max(planted.Community)) + 1
	if got := algotest.RunWith(t, g, algo.Options{}).Communities; got < want*9/10 || got > want*11/10 {
		t.Errorf("%d communities, want about %d", got, want)
	}
}

func TestLargeSparseCommunitiesAreNotCutUp(t *testing.T) {
	for _, opt := range []generate.GNOptions{
		{Groups: 2, Size: 1000, Degree: 6, Mu: 0.08}, {Groups: 2, Size: 1000, Degree: 8, Mu: 0.15}, {Groups: 2, Size: 10_000, Degree: 10, Mu: 0.15},
		{Groups: 4, Size: 5000, Degree: 10, Mu: 0.3},
	} {
		for opt.Seed = range uint64(5) {
			g, halves, err := generate.GN(t.Context(), opt)
			if err != nil {
				t.Fatal(err)
			}
			if ami := measure.AMI(halves.Community, algotest.RunWith(t, g, algo.Options{}).Community); ami < 0.7 {
				t.Errorf("%+v: AMI is %.3f", opt, ami)
			}
		}
	}
}

// Modularity is far higher if the larger one is cut up.
func TestTwoUnequalCommunitiesStayWhole(t *testing.T) {
	const n, larger = 2500, 2000
	for seed := range uint64(3) {
		random, groups := rand.New(rand.NewPCG(seed, 1)), make([]int64, n)
		var links []algotest.Link
		for i := range 5 * n {
			v, w := i%n, random.IntN(larger)
			if v >= larger {
				groups[v] = 1
				if random.Float64() > 0.2 {
					w = larger + random.IntN(n-larger)
				}
			}
			links = append(links, algotest.Link{V: v, W: w})
		}
		if ami := measure.AMI(groups, algotest.RunWith(t, algotest.Linked(t, n, links...), algo.Options{}).Community); ami < 0.85 {
			t.Errorf("seed %d: AMI is %.3f", seed, ami)
		}
	}
}

func TestNoiseDrawsTheWarning(t *testing.T) {
	algotest.WithLittleLeiden(t)
	random := rand.New(rand.NewPCG(7, 8))
	randomGraph := func(n, m int) *graph.Graph {
		links := make([]algotest.Link, m)
		for i := range links {
			links[i] = algotest.Link{V: random.IntN(n), W: random.IntN(n)}
		}
		return algotest.Linked(t, n, links...)
	}
	var tree, pairs []algotest.Link
	for v := 1; v < 500; v++ {
		tree, pairs = append(tree, algotest.Link{V: v, W: random.IntN(v)}), append(pairs, algotest.Link{V: v, W: v ^ 1})
	}
	noisyWeights := func(float64) float64 { return random.ExpFloat64() }
	plain, _ := algotest.PlantedGraph(t, generate.LFROptions{Mu: 0.3})
	faint, _ := algotest.PlantedGraph(t, generate.LFROptions{Degree: 10, MaxDegree: 30, MinSize: 10, MaxSize: 50, Mu: 0.58})
	for _, c := range []struct {
		name   string
		g      *graph.Graph
		chance bool
	}{
		{"random", randomGraph(1000, 4000), true},
		{"random and small", randomGraph(60, 200), true},
		{"random and sparse", randomGraph(1000, 1200), true},
		{"random with weights", algotest.Reweighted(t, randomGraph(1000, 4000), noisyWeights), true},
		{"a tree", algotest.Linked(t, 500, tree...), true},
		{"planted", plain, false},
		{"planted with weights", algotest.Reweighted(t, plain, noisyWeights), false},
		{"planted and faint", faint, false},
		{"karate", algotest.KarateClub(t), false},
		{"two triangles", algotest.Linked(t, 6, slices.Concat(algotest.Clique(0, 3), algotest.Clique(3, 3), []algotest.Link{{V: 2, W: 3}})...), false},
		{"separate pairs", algotest.Linked(t, 500, pairs...), false},
	} {
		for _, resolution := range []string{"auto", "2"} {
			res := algotest.Run(t, c.g, "multilevel", "resolution", resolution)
			warned := strings.Contains(strings.Join(res.Warnings, "\n"), "no better than chance")
			if res.NoBetterThanChance != c.chance || warned != c.chance {
				t.Errorf("%s at resolution %s: NoBetterThanChance is %v, and the warnings are %q", c.name, resolution, res.NoBetterThanChance, res.Warnings)
			}
		}
	}
}

func TestMostlyBridgesDrawsAWarning(t *testing.T) {
	g, _ := algotest.PlantedGraph(t, generate.LFROptions{Mu: 0.4})
	for share, want := range map[string]bool{"1/3": false, "0.001": true} {
		res := algotest.RunWith(t, g, algo.Options{BridgeParams: algotest.Named("share", share)})
		if warned := strings.Contains(strings.Join(res.Warnings, "\n"), "are bridges"); warned != want {
			t.Errorf("share %s: %d bridges, and the warnings are %q", share, res.Bridges, res.Warnings)
		}
	}
}

// So many pairs of cliques are linked that the levels skip some resolutions.
func TestALargeNoisyGraphKeepsItsCoarseLevel(t *testing.T) {
	const cliques, size, groups = 2000, 30, 10
	const nodes, span = cliques * size, cliques * size / groups
	var links []algotest.Link
	for c := range cliques {
		links = append(links, algotest.Clique(c*size, size)...)
	}
	random, own, want := rand.New(rand.NewPCG(1, 2)), make([]int64, nodes), make([]int64, nodes)
	for v := range nodes {
		own[v], want[v] = int64(v/size), int64(v/span)
		for range 9 {
			links = append(links, algotest.Link{V: v, W: random.IntN(nodes)}, algotest.Link{V: v, W: v/span*span + random.IntN(span)})
		}
	}
	res, err := algo.FindLevels(t.Context(), algotest.Linked(t, nodes, links...), own, algo.LevelOptions{})
	if err != nil {
		t.Fatal(err)
	}
	if !slices.ContainsFunc(res.Levels, func(level []int64) bool { return measure.NMI(want, level) > 0.999 }) {
		t.Errorf("none of %d levels holds the %d groups", len(res.Levels), groups)
	}
}

// The ring is swept in chunks, and too large for the Leiden rounds that would part two cliques again.
func TestALargeRingKeepsAllItsCliques(t *testing.T) {
	const cliques, size = 60_000, 5
	var links []algotest.Link
	for c := range cliques {
		links = append(links, algotest.Clique(c*size, size)...)
		links = append(links, algotest.Link{V: c*size + size - 1, W: (c + 1) % cliques * size})
	}
	res := algotest.RunWith(t, algotest.Linked(t, cliques*size, links...), algo.Options{})
	if res.Communities != cliques || res.Largest != size {
		t.Errorf("%d communities, the largest of %d", res.Communities, res.Largest)
	}
}
