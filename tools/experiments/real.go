package main

import (
	"context"
	"fmt"
	"math"

	"github.com/commtag/commtag/algo/measure"
)

// The papers' networks, in the order of the figures below.
var paperNetworks = []network{karate, dolphins, polbooks, football, email, netscience, pgp}

// Table 6 of the NIBLPA paper and Table 2 of the NILP paper.
var (
	niblpaModularity = printed{
		"lpa":    {0.296, 0.465, 0.489, 0.582, 0.380, 0.871, 0.806},
		"kblpa":  {0.073, 0.489, 0.449, 0.573, 0.183, 0.883, 0.775},
		"niblpa": {0.423, 0.521, 0.497, 0.582, 0.427, 0.899, 0.783},
	}
	niblpaNMI = printed{
		"lpa":    {0.583, 0.516, 0.572, 0.863},
		"kblpa":  {0.128, 0.471, 0.528, 0.849},
		"niblpa": {1, 0.622, 0.656, 0.872},
	}
	nilpNMI = printed{
		"lpa":  {9.6e-5, math.NaN(), 0.0310231, 0.485261},
		"lpam": {0.825518, math.NaN(), 0.17699, 0.828798},
		"lhlc": {0.422542, math.NaN(), 0.31861, 0.404785},
		"nilp": {1, math.NaN(), 0.452619, 0.877295},
	}
)

func realNetworks(ctx context.Context, l *lab, s *section) {
	runs := max(l.runs/5, 1) // some of the networks are large
	var modularity, nmi, ami grid
	for i, net := range paperNetworks {
		one := l.load(ctx, net)
		known := one.truth.Community != nil
		forEachAlgorithm(ctx, one.times(runs), func(algorithm string, ts trials) {
			modularity.set(code(algorithm), net.name, score(ts.mean(trial.modularity))+niblpaModularity.beside("(%s)", algorithm, i))
			if known {
				nmi.set(code(algorithm), net.name,
					score(ts.mean(trial.nmi))+niblpaNMI.beside("(%s)", algorithm, i)+nilpNMI.beside(`\[%s\]`, algorithm, i))
			}
		})
		if known {
			best := bestNIBLPA(ctx, one)
			nmi.set("`niblpa`, best `alpha` in hindsight", net.name, score(best))
			modularity.set("the known communities", net.name, score(measure.Modularity(one.g, one.truth.Community)))
		}
	}
	for _, net := range []network{departments, polblogs, cora} {
		one := l.load(ctx, net)
		forEachAlgorithm(ctx, one.times(runs), func(algorithm string, ts trials) {
			ami.set(code(algorithm), net.name+": AMI", score(ts.mean(trial.ami)))
			ami.set(code(algorithm), net.name+": largest", percent(ts.mean(trial.largest)))
		})
	}
	s.table(fmt.Sprintf("Modularity, mean of %d seeds. In brackets, Table 6 of the NIBLPA paper.", runs), &modularity)
	s.table("NMI with the known communities. In round brackets the same table; in square ones, Table 2 of the NILP paper.", &nmi)
	s.table("Three networks that the papers do not use: AMI with the known communities, and the share of the nodes in the largest community found.", &ami)
}

// bestNIBLPA returns the highest NMI for any alpha in steps of 0.1. It needs the
// answer to choose, so it is a bound and not a result.
func bestNIBLPA(ctx context.Context, one sample) float64 {
	best := 0.0
	for tenths := range 11 {
		opt := plain("niblpa")
		opt.Params = map[string]string{"alpha": fmt.Sprint(float64(tenths) / 10)}
		ts := detect(ctx, one.times(1), opt)
		best = max(best, ts[0].nmi())
	}
	return best
}
