package measure

import (
	"cmp"
	"slices"

	"github.com/commtag/commtag/algo/internal/engine"
	"github.com/commtag/commtag/graph"
	"github.com/commtag/commtag/internal/collect/lists"
)

// Memberships lists each node's communities for [OverlappingNMI]: its own, and
// then those that it bridges to. tags.BridgeTo may be nil, or end early.
func Memberships(tags graph.Tags) [][]int64 {
	memberships := make([][]int64, len(tags.Community))
	ids := make([]int64, 0, len(memberships))
	for v, id := range tags.Community {
		start := len(ids)
		if id != graph.NoCommunity {
			ids = append(ids, id)
		}
		if v < len(tags.BridgeTo) {
			ids = append(ids, tags.BridgeTo[v]...)
		}
		memberships[v] = slices.Clip(ids[start:])
	}
	return memberships
}

// OverlappingNMI returns the normalised mutual information for overlapping
// communities of Lancichinetti, Fortunato and Kertész (New Journal of Physics
// 11, 033015, 2009). a[v] and b[v] list the communities of node v; a node with
// none on either side is left out.
//
// Each community X is matched with the community Y of the other side that tells
// most about it. The score is 1 less the mean of H(X|Y)/H(X), with both sides
// counting equally. It lies in [0, 1], and differs from [NMI] even where nothing
// overlaps. A community of all nodes, whose H is 0, matches only its like.
func OverlappingNMI(a, b [][]int64) float64 {
	mustMatch(len(a), len(b))
	x, y := newCover(len(a)), newCover(len(b))
	known := func(id int64) bool { return id != graph.NoCommunity }
	for v := range a {
		if slices.ContainsFunc(a[v], known) && slices.ContainsFunc(b[v], known) {
			x.add(a[v]...)
			y.add(b[v]...)
		}
	}
	if x.order() == 0 {
		return 1
	}
	return 1 - (unexplained(x, y)+unexplained(y, x))/2
}

// unexplained returns the mean of H(X|Y)/H(X) over the communities X of x.
//
// It need not try all pairs. Two disjoint communities pass the test in
// conditionalEntropy only if together they hold over half of the nodes, because
// -p ln p is subadditive, and is smaller at p than at 1-p only for p > 1/2.
// One of the two then holds a quarter of the nodes, and few communities can.
func unexplained(x, y *cover) float64 {
	n := x.order()
	largest := lists.UpTo(len(y.sizes))
	slices.SortFunc(largest, func(c, d int) int { return cmp.Compare(y.sizes[d], y.sizes[c]) })

	sum := 0.0
	contingency(x, y, func(c int, met []int32, common []int) {
		size := x.sizes[c]
		if size == n {
			sum += float64(engine.Bit(y.sizes[largest[0]] < n))
			return
		}
		entropy := binaryEntropy(size, n)
		best := entropy
		try := func(d int) {
			if h, ok := conditionalEntropy(size, y.sizes[d], common[d], n); ok {
				best = min(best, max(h, 0))
			}
		}
		for _, d := range met {
			try(int(d))
		}
		for _, d := range largest {
			if size+y.sizes[d] <= n/2 {
				break
			}
			try(d)
		}
		sum += best / entropy
	})
	return sum / float64(len(x.sizes))
}

// conditionalEntropy returns H(X|Y) for communities of x and y nodes out of n.
// ok is false if Y resembles the complement of X more than X, and is no match.
func conditionalEntropy(x, y, common, n int) (h float64, ok bool) {
	agree := entropyTerm(common, n) + entropyTerm(n-x-y+common, n)
	differ := entropyTerm(x-common, n) + entropyTerm(y-common, n)
	return agree + differ - binaryEntropy(y, n), agree > differ
}

func binaryEntropy(k, n int) float64 { return entropyTerm(k, n) + entropyTerm(n-k, n) }
