package multilevel_test

import (
	"math"
	"math/rand/v2"
	"os"
	"path/filepath"
	"testing"

	"github.com/commtag/commtag/algo"
	"github.com/commtag/commtag/algo/internal/algotest"
	"github.com/commtag/commtag/algo/measure"
	"github.com/commtag/commtag/formats"
	"github.com/commtag/commtag/graph"
)

// A few hubs link most of the regions, which then merge at any lower resolution. Two remote regions never do.
func TestACoarserScaleKeepsTheModularity(t *testing.T) {
	const regions, size = 12, 60
	for seed := range uint64(5) {
		random := rand.New(rand.NewPCG(seed, 1))
		var links []algotest.Link
		for v := range regions * size {
			first := v - v%size
			links = append(links, algotest.Link{V: v, W: first}, algotest.Link{V: v, W: first + (v+1+random.IntN(3))%size})
			if v < (regions-2)*size {
				neighbour := (v/size + 1 + random.IntN(2)) % (regions - 2)
				links = append(links, algotest.Link{V: v, W: neighbour*size + random.IntN(3)}, algotest.Link{V: v, W: random.IntN(3) * size})
			}
		}
		links = append(links, algotest.Link{V: 0, W: (regions - 1) * size}, algotest.Link{V: 0, W: (regions - 2) * size})
		g := algotest.Linked(t, regions*size, links...)
		auto, plain := algotest.RunWith(t, g, algo.Options{}), algotest.Run(t, g, "multilevel", "resolution", 1)
		if auto.Modularity < 0.9*plain.Modularity || 2*auto.Largest > g.Order() {
			t.Errorf("seed %d: modularity %.3f against %.3f, and the largest has %d nodes", seed, auto.Modularity, plain.Modularity, auto.Largest)
		}
	}
}

// Every pair trades, in proportion to the sizes of both, and more within a continent.
func TestWeightsAloneCanCarryCommunities(t *testing.T) {
	const n, continents = 120, 3
	for within, chance := range map[float64]bool{1: true, 6: false} {
		random := rand.New(rand.NewPCG(1, 1))
		sizes := make([]float64, n)
		var links []algotest.Link
		for v := range sizes {
			sizes[v] = math.Exp(random.NormFloat64())
			for w := range v {
				weight := sizes[v] * sizes[w] * random.ExpFloat64()
				if v%continents == w%continents {
					weight *= within
				}
				links = append(links, algotest.Link{v, w, weight})
			}
		}
		if got := algotest.RunWith(t, algotest.Linked(t, n, links...), algo.Options{}).NoBetterThanChance; got != chance {
			t.Errorf("%v times the trade within a continent: NoBetterThanChance is %v", within, got)
		}
	}
}

func TestPublicGraphsOnWhichTheScaleIsHardToChoose(t *testing.T) {
	dir := filepath.FromSlash("../../../../shared/data/hard")
	if _, err := os.Stat(dir); err != nil {
		t.Skip("the public graphs are not there:", err)
	}
	// The AMI of igraph's Leiden.
	for name, leiden := range map[string]float64{
		"ecoli-metabolism": 0.255, "wikidata-people": 0.184, "us-airports": 0.418, "reed-year": 0.496, "world-trade": 0.449,
	} {
		g, _, err := formats.ReadGraphFile(t.Context(), filepath.Join(dir, name+".edges.gz"), formats.ReadOptions{})
		if err != nil {
			t.Fatal(err)
		}
		truth, err := formats.ReadTableFile(t.Context(), filepath.Join(dir, name+".truth.txt.gz"), g, formats.TableOptions{})
		if err != nil {
			t.Fatal(err)
		}
		res := algotest.RunWith(t, g, algo.Options{Bridges: "none"})
		var known, found []int64
		for v, id := range truth.Community {
			if id != graph.NoCommunity {
				known, found = append(known, id), append(found, res.Community[v])
			}
		}
		if ami := measure.AMI(known, found); ami < leiden-0.05 || res.NoBetterThanChance {
			t.Errorf("%s: AMI %.3f against Leiden's %.3f; called chance: %v", name, ami, leiden, res.NoBetterThanChance)
		}
	}
}
