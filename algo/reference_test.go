package algo_test

// The slow, obvious versions that the papers' variants are held to. They share
// no code with the package: maps for tallies, and every node in every sweep.

import (
	"cmp"
	"maps"
	"math"
	"slices"

	"github.com/commtag/commtag/graph"
)

const slowMaxSweeps = 100

// A slowGraph maps each node's neighbours to the weights of its edges.
type slowGraph []map[int]float64

// A slowResult is how a slow propagation ended.
type slowResult struct {
	label     []int
	sweeps    int
	converged bool
}

func newSlowGraph(g *graph.Graph) slowGraph {
	s := make(slowGraph, g.Order())
	for v := range s {
		s[v] = map[int]float64{}
		for i, w := range g.Neighbors(v) {
			s[v][int(w)] = 1
			if g.Weighted() {
				s[v][int(w)] = g.Weights(v)[i]
			}
		}
	}
	return s
}

func (g slowGraph) nodes() []int {
	nodes := make([]int, len(g))
	for v := range nodes {
		nodes[v] = v
	}
	return nodes
}

func (g slowGraph) degree(v int) float64 { return float64(len(g[v])) }

func (g slowGraph) weight(v int) (sum float64) {
	for _, weight := range g[v] {
		sum += weight
	}
	return sum
}

func (g slowGraph) totalWeight() (twoM float64) {
	for v := range g {
		twoM += g.weight(v)
	}
	return twoM
}

func (g slowGraph) common(v, w int) (count float64) {
	for x := range g[v] {
		if g[w][x] > 0 {
			count++
		}
	}
	return count
}

// votes sums vote over v's neighbours, by their label.
func (g slowGraph) votes(v int, label []int, vote func(w int) float64) map[int]float64 {
	sum := map[int]float64{}
	for w := range g[v] {
		sum[label[w]] += vote(w)
	}
	return sum
}

func (g slowGraph) weightByLabel(v int, label []int) map[int]float64 {
	return g.votes(v, label, func(w int) float64 { return g[v][w] })
}

func (g slowGraph) ascending(key []float64) []int {
	order := g.nodes()
	slices.SortStableFunc(order, func(v, w int) int {
		if slowEqual(key[v], key[w]) {
			return 0
		}
		return cmp.Compare(key[v], key[w])
	})
	return order
}

func (g slowGraph) sweep(label, order []int, choose func(v int) int) (changed int) {
	for _, v := range order {
		if len(g[v]) == 0 {
			continue
		}
		if l := choose(v); l != label[v] {
			label[v] = l
			changed++
		}
	}
	return changed
}

func (g slowGraph) settle(label, order []int, choose func(v int) int) slowResult {
	for sweeps := 1; sweeps <= slowMaxSweeps; sweeps++ {
		if g.sweep(label, order, choose) == 0 {
			return slowResult{label, sweeps, true}
		}
	}
	return slowResult{label, slowMaxSweeps, false}
}

func (g slowGraph) modularity(label []int) (q float64) {
	twoM := g.totalWeight()
	if twoM == 0 {
		return 0
	}
	total := map[int]float64{}
	for v := range g {
		total[label[v]] += g.weight(v)
		q += g.weightByLabel(v, label)[label[v]] / twoM
	}
	for _, k := range total {
		q -= (k / twoM) * (k / twoM)
	}
	return q
}

func (g slowGraph) cores() []float64 {
	core := make([]float64, len(g))
	left := map[int]bool{}
	for v := range g {
		left[v] = true
	}
	for k := 0; len(left) > 0; {
		before := len(left)
		for v := range left {
			degree := 0
			for w := range g[v] {
				if left[w] {
					degree++
				}
			}
			if degree <= k {
				core[v] = float64(k)
				delete(left, v)
			}
		}
		if len(left) == before {
			k++
		}
	}
	return core
}

func slowEqual(a, b float64) bool {
	return math.Abs(a-b) <= 1e-9*max(math.Abs(a), math.Abs(b))
}

// slowBest returns the keys with the highest score, in ascending order.
func slowBest(score map[int]float64) (best []int) {
	top := slices.Max(slices.Collect(maps.Values(score)))
	for _, l := range slices.Sorted(maps.Keys(score)) {
		if slowEqual(score[l], top) {
			best = append(best, l)
		}
	}
	return best
}

func slowCommonTie(own int, best []int) int {
	if slices.Contains(best, own) {
		return own
	}
	return best[0]
}

func slowNIBLPA(g slowGraph, alpha float64) slowResult {
	core, label := g.cores(), g.nodes()
	ni, negated := make([]float64, len(g)), make([]float64, len(g))
	for v := range g {
		ni[v] = core[v]
		for w := range g[v] {
			ni[v] += alpha * core[w] / g.degree(w)
		}
		negated[v] = -ni[v]
	}
	return g.settle(label, g.ascending(negated), func(v int) int {
		best := slowBest(g.weightByLabel(v, label))
		li := g.votes(v, label, func(w int) float64 { return ni[w] / g.degree(w) })
		maps.DeleteFunc(li, func(l int, _ float64) bool { return !slices.Contains(best, l) })
		return slowCommonTie(label[v], slowBest(li))
	})
}

func slowNILP(g slowGraph, alpha int) (res slowResult, undone bool) {
	vi := make([]float64, len(g))
	for v := range g {
		if len(g[v]) > 0 {
			vi[v] = 1 / g.weight(v)
		}
	}
	for range alpha - 1 {
		next := make([]float64, len(g))
		for v := range g {
			for w, weight := range g[v] {
				next[v] += weight * vi[w] / g.weight(v)
			}
		}
		vi = next
	}
	label, order, stable := g.nodes(), g.ascending(vi), 0
	for sweeps := 1; sweeps <= slowMaxSweeps; sweeps++ {
		before := slices.Clone(label)
		kept := len(g) - g.sweep(label, order, func(v int) int {
			votes := g.votes(v, label, func(w int) float64 { return g[v][w] * vi[w] })
			return slowCommonTie(label[v], slowBest(votes))
		})
		if kept == len(g) || kept < stable {
			return slowResult{before, sweeps, true}, kept < stable
		}
		stable = kept
	}
	return slowResult{label, slowMaxSweeps, false}, false
}

// signal returns the diagonal of (A+I)^steps, by multiplying.
func (g slowGraph) signal(steps int) []float64 {
	diagonal := make([]float64, len(g))
	for v := range g {
		row := map[int]float64{v: 1}
		for range steps {
			next := maps.Clone(row)
			for w, walks := range row {
				for x := range g[w] {
					next[x] += walks
				}
			}
			row = next
		}
		diagonal[v] = row[v]
	}
	return diagonal
}

func slowCNLPA(g slowGraph, steps int) slowResult {
	s, ni, mean := g.signal(steps), make([]float64, len(g)), 0.0
	for v := range g {
		ni[v] = s[v]
		for w := range g[v] {
			both := g.common(v, w)
			ni[v] += g.degree(w) * both / (g.degree(v) + g.degree(w) - both) * s[w]
		}
		mean += ni[v] / float64(len(g))
	}
	importance := func(v int, counts func(w int) bool) map[int]float64 {
		of := map[int]float64{}
		for w := range g[v] {
			if counts(w) {
				of[w] = ni[w]
			}
		}
		return of
	}
	label, labeled := g.nodes(), make([]bool, len(g))
	for v := range g {
		labeled[v] = ni[v] > mean && !slowEqual(ni[v], mean)
	}
	for before := []bool(nil); !slices.Equal(before, labeled); {
		before = slices.Clone(labeled)
		for v := range g {
			if from := importance(v, func(w int) bool { return before[w] }); !before[v] && len(from) > 0 {
				label[v], labeled[v] = label[slowBest(from)[0]], true
			}
		}
	}
	return g.settle(label, g.nodes(), func(v int) int {
		best := slowBest(g.weightByLabel(v, label))
		holders := importance(v, func(w int) bool { return slices.Contains(best, label[w]) })
		return label[slowBest(holders)[0]]
	})
}

func slowLPAm(g slowGraph) slowResult {
	label, twoM, k := g.nodes(), g.totalWeight(), make([]float64, len(g))
	for v := range g {
		k[v] = g.weight(v)
	}
	return g.settle(label, g.nodes(), func(v int) int {
		score := g.weightByLabel(v, label)
		score[label[v]] += 0 // staying is always an option
		for w := range g {
			if _, candidate := score[label[w]]; candidate && w != v {
				score[label[w]] -= k[v] * k[w] / twoM
			}
		}
		return slowCommonTie(label[v], slowBest(score))
	})
}

func slowLHLC(g slowGraph, m, delta float64) slowResult {
	label, hops := g.nodes(), make([]float64, len(g))
	return g.settle(label, g.nodes(), func(v int) int {
		votes := g.votes(v, label, func(w int) float64 {
			if slowEqual(hops[w]*delta, 1) {
				return 0
			}
			return max(0, 1-hops[w]*delta) * math.Pow(g.degree(w), m) * g[v][w]
		})
		best := slowBest(votes)
		l := slowCommonTie(label[v], best)
		if votes[l] == 0 || l == label[v] {
			return label[v]
		}
		hops[v] = math.Inf(1)
		for w := range g[v] {
			if label[w] == l {
				hops[v] = min(hops[v], hops[w]+1)
			}
		}
		return l
	})
}
