package algo

import (
	"context"

	"github.com/commtag/commtag/graph"
)

// These hand the tests the intermediate values that the papers print, and the
// steps that Detect offers only after an algorithm.

func runOf(g *graph.Graph, opt Options) *run {
	p, err := opt.plan()
	if err != nil {
		panic(err)
	}
	return newRun(context.Background(), g, opt, p)
}

func narrow(labels []int) []int32 {
	narrowed := make([]int32, len(labels))
	for v, l := range labels {
		narrowed[v] = int32(l)
	}
	return narrowed
}

// InfluenceAndOrder returns niblpa's NI, and the order of its sweeps.
func InfluenceAndOrder(g *graph.Graph, alpha float64) ([]float64, []int32) {
	r := runOf(g, Options{})
	ni := newInfluence(r).of(alpha)
	return ni, r.descending(ni)
}

// SeededOrder returns the order in which ane and copra sweep.
func SeededOrder(g *graph.Graph, seed uint64) (order []int) {
	for _, v := range randomOrder(runOf(g, Options{Seed: seed}).random(), g.Order()) {
		order = append(order, int(v))
	}
	return order
}

// EnergyOf applies the energy rule to a partition, and returns the mean energy too.
func EnergyOf(g *graph.Graph, labels []int, params map[string]string) (graph.Tags, float64) {
	r, found := runOf(g, Options{Bridges: "energy", BridgeParams: params}), outcome{labels: narrow(labels)}
	energies, _, _ := newEnergy(r).measure(found.labels)
	tags, _ := makeTags(found.labels, energyBridges(r, found))
	return tags, sumOf(energies) / float64(len(labels))
}

// JoinSmall applies a minimum size to a partition.
func JoinSmall(g *graph.Graph, labels []int, minSize int) []int32 {
	joined := narrow(labels)
	runOf(g, Options{MinSize: minSize}).joinSmall(joined)
	return joined
}
