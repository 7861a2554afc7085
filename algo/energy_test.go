package algo_test

import (
	"maps"
	"math"
	"reflect"
	"slices"
	"testing"

	"github.com/commtag/commtag/algo"
	"github.com/commtag/commtag/graph"
)

// strengths returns the graph of the energy rule's edge strengths.
func (g slowGraph) strengths() slowGraph {
	ends, total, strong := 0.0, g.totalWeight(), make(slowGraph, len(g))
	for v := range g {
		ends += g.degree(v)
	}
	for v := range g {
		strong[v] = map[int]float64{}
		for w, weight := range g[v] {
			strong[v][w] = weight / (total / ends) * (1 + g.common(v, w))
		}
	}
	return strong
}

func slowVariance(values []float64) (variance float64) {
	if len(values) < 2 || slowEqual(slices.Min(values), slices.Max(values)) {
		return 0
	}
	for _, x := range values {
		for _, y := range values {
			variance += (x - y) * (x - y) / 2
		}
	}
	return variance / float64(len(values)*len(values))
}

// slowEnergy maps each bridge to the labels that remain after its cut.
func slowEnergy(strong slowGraph, label []int, delta, delta2 float64) map[int][]int {
	mean := 0.0
	for v := range strong {
		mean += slowVariance(slices.Collect(maps.Values(strong.weightByLabel(v, label)))) / float64(len(strong))
	}
	atMost := func(x, bar float64) bool { return x <= bar || slowEqual(x, bar) }
	bridges := map[int][]int{}
	for v := range strong {
		byLabel := strong.weightByLabel(v, label)
		if len(byLabel) < 2 {
			continue
		}
		values := slices.Sorted(maps.Values(byLabel))
		slices.Reverse(values)
		energy, top := slowVariance(values), values
		if energy > 0 {
			gaps := map[int]float64{}
			for i := 1; i < len(values); i++ {
				gaps[i] = values[i-1] - values[i]
			}
			top = values[:slowBest(gaps)[0]]
		}
		if atMost(energy, delta*mean) || len(top) >= 2 && atMost(slowVariance(top), delta2) {
			maps.DeleteFunc(byLabel, func(_ int, x float64) bool { return x < slices.Min(top) })
			bridges[v] = slices.Sorted(maps.Keys(byLabel))
		}
	}
	return bridges
}

func TestEnergyMatchesTheSlowVersion(t *testing.T) {
	forSmallGraphs(t, func(t *testing.T, g *graph.Graph) {
		strong := newSlowGraph(g).strengths()
		for _, c := range [][2]float64{{0.04, 0.001}, {0, 0}, {0.5, 0.25}} {
			res := runWith(t, g, algo.Options{Algorithm: "lpam", Bridges: "energy", BridgeParams: named("delta", c[0], "delta2", c[1])})
			label := make([]int, g.Order())
			for v, l := range res.Community {
				label[v] = int(l)
			}
			bridges := slowEnergy(strong, label, c[0], c[1])
			for v := range label {
				remain, isBridge := bridges[v]
				var to []int64
				for _, l := range remain {
					if l != label[v] {
						to = append(to, int64(l))
					}
				}
				if res.Bridge[v] != isBridge || !reflect.DeepEqual(res.BridgeTo[v], to) {
					t.Fatalf("%v: node %d is bridge %t to %#v, want %t to %#v", c, v, res.Bridge[v], res.BridgeTo[v], isBridge, to)
				}
			}
		}
	})
}

func TestEnergyOnKarate(t *testing.T) {
	g, label := karateClub(t), karateFactions()
	label[25-1], label[26-1], label[32-1] = 2, 2, 2
	members := func(delta float64) (bridges []int) {
		tags, mean := algo.EnergyOf(g, label, named("delta", delta))
		if math.Abs(mean-44.2345) > 0.00005 {
			t.Errorf("mean energy %.5f, want 44.2345", mean)
		}
		for v, isBridge := range tags.Bridge {
			if isBridge {
				bridges = append(bridges, v+1)
			}
		}
		return bridges
	}
	if got := members(0.04); !slices.Equal(got, []int{10, 29}) {
		t.Errorf("bridges at delta 0.04: %v, want 10 and 29", got)
	}
	if got := members(0.39); !slices.Contains(got, 20) || !slices.Contains(got, 28) {
		t.Errorf("bridges at delta 0.39: %v, want 20 and 28 among them", got)
	}
}

func TestEnergyCutsAtTheLargestGap(t *testing.T) {
	for _, c := range []struct {
		strengths [3]float64
		bridge    bool
		to        []int64
	}{
		{[3]float64{45, 45, 10}, true, []int64{1}},
		{[3]float64{10, 45, 45}, true, []int64{1, 2}},
		{[3]float64{7, 7, 7}, true, []int64{1, 2}},
		{[3]float64{45, 10, 10}, false, nil},
		{[3]float64{30, 20, 10}, false, nil},
	} {
		g := linked(t, 4, link{0, 1, c.strengths[0]}, link{0, 2, c.strengths[1]}, link{0, 3, c.strengths[2]})
		tags, _ := algo.EnergyOf(g, []int{0, 0, 1, 2}, nil)
		if want := []bool{c.bridge, false, false, false}; !slices.Equal(tags.Bridge, want) || !slices.Equal(tags.BridgeTo[0], c.to) {
			t.Errorf("strengths %v: bridges %v, to %v; want %v, to %v", c.strengths, tags.Bridge, tags.BridgeTo[0], want, c.to)
		}
	}
}
