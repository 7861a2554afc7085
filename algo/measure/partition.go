package measure

import (
	"math"
	"slices"

	"github.com/commtag/commtag/graph"
)

// NMI returns the normalised mutual information of two partitions,
//
//	2 I(a,b) / (H(a) + H(b))
//
// which lies in [0, 1]. As in scikit-learn, equal partitions score 1 even if
// they have one community or no nodes. NMI favours many small communities;
// [AMI] does not.
func NMI(a, b []int64) float64 {
	t := newTable(a, b)
	if t.equal() {
		return 1
	}
	return t.information / t.meanEntropy()
}

// AMI returns the adjusted mutual information of Vinh, Epps and Bailey,
//
//	(I(a,b) - E) / ((H(a) + H(b))/2 - E)
//
// where E is the mean of I over all partitions with the same community sizes.
// It is 1 for equal partitions and about 0 for unrelated ones, and can be
// negative.
func AMI(a, b []int64) float64 {
	t := newTable(a, b)
	switch {
	case t.equal():
		return 1
	case min(len(t.rows), len(t.columns)) == 1, max(len(t.rows), len(t.columns)) == t.n:
		return 0 // I equals E, whatever rounding would make of them
	}
	expected := expectedInformation(t.rows, t.columns, t.n)
	return (t.information - expected) / (t.meanEntropy() - expected)
}

// PairF returns the pair-counting F-measure of two partitions,
//
//	2 |A ∩ B| / (|A| + |B|)
//
// where A and B are the pairs of nodes that share a community in a and in b.
// It lies in [0, 1], and is 1 for equal partitions even if they have no pairs.
func PairF(a, b []int64) float64 {
	t := newTable(a, b)
	if t.equal() {
		return 1
	}
	all := 0.0
	for _, size := range slices.Concat(t.rows, t.columns) {
		all += pairs(size)
	}
	return 2 * t.pairs / all
}

// A table sums up the contingency table of two partitions.
type table struct {
	n             int
	rows, columns []int   // the sizes of the communities
	cells         int     // those that are not empty
	information   float64 // mutual, in nats
	pairs         float64 // of nodes in the same cell
}

func newTable(a, b []int64) table {
	mustMatch(len(a), len(b))
	x, y := newCover(len(a)), newCover(len(b))
	for v := range a {
		if a[v] != graph.NoCommunity && b[v] != graph.NoCommunity {
			x.add(a[v])
			y.add(b[v])
		}
	}
	t := table{n: x.order(), rows: x.sizes, columns: y.sizes}
	n := float64(t.n)
	contingency(x, y, func(c int, met []int32, common []int) {
		t.cells += len(met)
		for _, d := range met {
			k := float64(common[d])
			t.information += k / n * math.Log(k*n/(float64(t.rows[c])*float64(t.columns[d])))
			t.pairs += pairs(common[d])
		}
	})
	t.information = max(t.information, 0)
	return t
}

func (t table) equal() bool { return t.cells == len(t.rows) && t.cells == len(t.columns) }

func (t table) meanEntropy() float64 {
	sum := 0.0
	for _, size := range slices.Concat(t.rows, t.columns) {
		sum += entropyTerm(size, t.n)
	}
	return sum / 2
}

// entropyTerm returns -p ln p for p = k/n.
func entropyTerm(k, n int) float64 {
	if k == 0 {
		return 0
	}
	p := float64(k) / float64(n)
	return -p * math.Log(p)
}

func pairs(k int) float64 { return float64(k) * float64(k-1) / 2 }
