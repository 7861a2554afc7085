package main

import (
	"context"
	"fmt"

	"github.com/commtag/commtag/graph/generate"
)

// Table 5 of the NIBLPA paper.
var (
	ringF   = printed{"lpa": {0.959, 0.971, 0.995, 0.965}, "kblpa": {0.937, 0.949, 0.988, 0.960}, "niblpa": {1, 1, 1, 1}}
	ringNMI = printed{"lpa": {0.988, 0.992, 0.999, 0.995}, "kblpa": {0.954, 0.987, 0.996, 0.997}, "niblpa": {1, 1, 1, 1}}
)

func rings(ctx context.Context, l *lab, s *section) {
	var f, nmi grid
	for i, opt := range []generate.RingOptions{
		{Cliques: 5, Size: 5}, {Cliques: 10, Size: 5}, {Cliques: 10, Size: 10}, {Cliques: 30, Size: 5},
	} {
		one := planted(generate.Ring(ctx, opt))
		ring := fmt.Sprintf("%d cliques of %d", opt.Cliques, opt.Size)
		forEachAlgorithm(ctx, one.times(l.runs), func(algorithm string, ts trials) {
			f.set(code(algorithm), ring, score(ts.mean(trial.pairF))+ringF.beside("(%s)", algorithm, i))
			nmi.set(code(algorithm), ring, score(ts.mean(trial.nmi))+ringNMI.beside("(%s)", algorithm, i))
		})
	}
	s.table(fmt.Sprintf("Pair F-measure, mean of %d seeds. In brackets, Table 5 of the NIBLPA paper.", l.runs), &f)
	s.detail("NMI on the rings. In brackets, Table 5 of the NIBLPA paper.", &nmi)
}
