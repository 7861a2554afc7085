package measure

import (
	"context"
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/commtag/commtag/algo/internal/engine"
	"github.com/commtag/commtag/algo/internal/partition"
	"github.com/commtag/commtag/graph"
)

// ScoreOptions tune [ScoreNodes].
type ScoreOptions struct {
	// Groups, if not nil, holds a value for each node. Edges between different values do not count.
	Groups []string
	// Earlier holds the last run's tags for the same nodes. A node that stays in its
	// community keeps its scores while both are nearly right, so a small edit changes few.
	Earlier graph.Tags
	// Threads is the most threads to use. Zero means all cores.
	Threads int
}

// ScoreNodes returns the tags with BridgeScore and InnerShare filled in. Both are NaN
// for a node without a community. The time is linear in the edges.
//
// A node's inner share is the share of its weight that stays in its community, in tenths.
//
// Its bridge score adds up, over the other communities, how surprising its ties to
// each are, given those of its community's other members. So a tie that they all have
// counts for nothing. Each term is scaled down if the node has less weight there than
// at home. The sum is rounded to halves, and from 10 on to two digits.
func ScoreNodes(ctx context.Context, g *graph.Graph, tags graph.Tags, opt ScoreOptions) (graph.Tags, error) {
	if err := checkNodes(g, tags, opt.Groups); err != nil {
		return graph.Tags{}, err
	}
	n := g.Order()
	tags.BridgeScore, tags.InnerShare = make([]float64, n), make([]float64, n)
	run := engine.NewRun(ctx, g, opt.Threads)
	s := &scorer{groups: opt.Groups, weights: run.SafeWeights(), labels: make([]int32, n)}
	s.offsets, s.neighbors, _ = g.CSR()
	numbers := newNumbering(n)
	for v, id := range tags.Community {
		s.labels[v] = numbers.of(id)
	}
	earlier := opt.Earlier
	mayKeep := len(earlier.Community) == n && len(earlier.BridgeScore) == n && len(earlier.InnerShare) == n
	s.scoreAll(run.Pool, int(numbers.count), func(v int32, bridge, inner float64) {
		switch {
		case tags.Community[v] == graph.NoCommunity:
			bridge, inner = math.NaN(), math.NaN()
		case mayKeep && earlier.Community[v] == tags.Community[v] && nearlyRight(earlier, v, bridge, inner):
			bridge, inner = earlier.BridgeScore[v], earlier.InnerShare[v]
		default:
			bridge, inner = roundScore(bridge), roundShare(inner)
		}
		tags.BridgeScore[v], tags.InnerShare[v] = bridge, inner
	})
	if err := ctx.Err(); err != nil {
		return graph.Tags{}, err
	}
	return tags, nil
}

// checkNodes reports an error unless the tags, and any groups, are those of g's nodes.
func checkNodes(g *graph.Graph, tags graph.Tags, groups []string) error {
	if g == nil {
		return errors.New("the graph is nil")
	}
	if groups != nil && len(groups) != g.Order() {
		return fmt.Errorf("there are %d groups for %d nodes; give one for each node", len(groups), g.Order())
	}
	return tags.Check(g.Order())
}

func roundShare(share float64) float64 { return math.Round(10*share) / 10 }

func roundScore(score float64) float64 {
	step := 0.5
	for bound := 10.0; score >= bound; bound *= 10 {
		step = bound / 10
	}
	return math.Round(score/step) * step
}

// nearlyRight reports whether node v's earlier scores may stand for the exact ones. Rounding
// alone would not do: whatever the step, many nodes lie near a boundary, and one edge takes them across.
func nearlyRight(earlier graph.Tags, v int32, bridge, inner float64) bool {
	oldBridge, oldInner := earlier.BridgeScore[v], earlier.InnerShare[v]
	ours := oldBridge >= 0 && oldBridge == roundScore(min(oldBridge, 1e18)) && 0 <= oldInner && oldInner <= 1 && oldInner == roundShare(oldInner)
	return ours && math.Abs(bridge-oldBridge) <= max(1, bridge/5) && math.Abs(inner-oldInner) <= 0.1+engine.Tolerance
}

// A scorer works community by community, since a member is judged against the others.
type scorer struct {
	offsets   []int
	neighbors []int32
	weights   []float64 // nil if all are 1
	labels    []int32
	groups    []string
}

// A part is some members of one community. Only a large community has several.
type part struct {
	label int32
	nodes []int32
	// whole holds all parts of the community, if there are several. Each then has its ties worked out beforehand.
	whole []part
	ties  []engine.Vote
}

// partSize is fixed, so that no sum depends on the number of threads.
const partSize = 4096

// scoreAll calls use with the exact scores of each node, from several goroutines.
func (s *scorer) scoreAll(pool *engine.Pool, communities int, use func(v int32, bridge, inner float64)) {
	members := partition.MembersOf(s.labels, communities)
	parts := make([]part, 0, communities+len(s.labels)/partSize)
	for c := range int32(communities) {
		first := len(parts)
		for nodes := range slices.Chunk(members.Of(c), partSize) {
			parts = append(parts, part{label: c, nodes: nodes})
		}
		if whole := parts[first:]; len(whole) > 1 {
			for i := range whole {
				whole[i].whole = whole
			}
		}
	}
	scratch := make([]scoreScratch, pool.Threads)
	pool.Each(len(parts), func(thread, i int) {
		if p, t := &parts[i], &scratch[thread]; p.whole != nil {
			s.tally(t, p.nodes)
			t.reset(communities)
			t.add(t.ties)
			for _, c := range t.touched {
				p.ties = append(p.ties, engine.Vote{Label: c, Weight: t.towards[c]})
			}
		}
	})
	pool.Each(len(parts), func(thread, i int) {
		p, t := &parts[i], &scratch[thread]
		s.tally(t, p.nodes)
		t.load(p, communities)
		ties := t.ties
		for i, v := range p.nodes {
			node := t.nodes[i]
			bridge, inner := t.score(node, p.label, ties[:node.ties])
			use(v, bridge, inner)
			ties = ties[node.ties:]
		}
	})
}

// scoreScratch is one thread's scratch space.
type scoreScratch struct {
	// The part at hand: its nodes, and one after another their weights towards each community.
	nodes []nodeEdges
	ties  []engine.Vote

	// The community at hand: its weight towards each community, and in all.
	towards []float64
	touched []int32
	volume  float64
	loaded  *part // its first part, if it has several

	labels  []int32
	weights []float64
	engine.Tally
}

// nodeEdges sums up a node's edges.
type nodeEdges struct {
	ties int // the communities that they reach
	// effective is how many equal edges would spread the weight as evenly (Kish's effective sample size).
	weight, effective float64
}

// tally makes some nodes the part at hand.
func (s *scorer) tally(t *scoreScratch, nodes []int32) {
	t.nodes, t.ties = t.nodes[:0], t.ties[:0]
	for batch := range slices.Chunk(nodes, engine.PrefetchBatch) {
		seen := t.GatherRows(s.labels, s.offsets, s.neighbors, batch)
		for _, v := range batch {
			degree := s.offsets[v+1] - s.offsets[v]
			labels, weights := s.edgesThatCount(t, v, seen[:degree])
			seen = seen[degree:]
			ties := engine.Count(&t.Tally, labels, weights)
			node := nodeEdges{ties: len(ties), weight: float64(len(labels)), effective: float64(len(labels))}
			if len(weights) > 0 {
				node.weight, node.effective = sumWeights(weights)
			}
			t.nodes, t.ties = append(t.nodes, node), append(t.ties, ties...)
		}
	}
}

// edgesThatCount takes the labels of v's neighbours, and returns those in its group with their weights.
func (s *scorer) edgesThatCount(t *scoreScratch, v int32, labels []int32) ([]int32, []float64) {
	lo, hi := s.offsets[v], s.offsets[v+1]
	var weights []float64
	if s.weights != nil {
		weights = s.weights[lo:hi]
	}
	if s.groups == nil {
		return labels, weights
	}
	t.labels, t.weights = t.labels[:0], t.weights[:0]
	for i, w := range s.neighbors[lo:hi] {
		if s.groups[w] != s.groups[v] {
			continue
		}
		t.labels = append(t.labels, labels[i])
		if weights != nil {
			t.weights = append(t.weights, weights[i])
		}
	}
	return t.labels, t.weights
}

func sumWeights(weights []float64) (sum, effective float64) {
	for _, w := range weights {
		sum += w
	}
	squares := 0.0
	for _, w := range weights {
		share := w / sum
		squares += float64(share * share)
	}
	return sum, 1 / squares
}

func (t *scoreScratch) reset(communities int) {
	if t.towards == nil {
		t.towards = make([]float64, communities)
	}
	for _, c := range t.touched {
		t.towards[c] = 0
	}
	t.touched, t.volume, t.loaded = t.touched[:0], 0, nil
}

func (t *scoreScratch) add(ties []engine.Vote) {
	for _, tie := range ties {
		if t.towards[tie.Label] == 0 && tie.Weight > 0 {
			t.touched = append(t.touched, tie.Label)
		}
		t.towards[tie.Label] += tie.Weight
		t.volume += tie.Weight
	}
}

// load makes the community of p, the part at hand, the community at hand.
func (t *scoreScratch) load(p *part, communities int) {
	switch {
	case p.whole == nil:
		t.reset(communities)
		t.add(t.ties)
	case t.loaded != &p.whole[0]:
		t.reset(communities)
		for i := range p.whole {
			t.add(p.whole[i].ties)
		}
		t.loaded = &p.whole[0]
	}
}

// score returns the exact scores of a member of the community at hand.
func (t *scoreScratch) score(node nodeEdges, own int32, ties []engine.Vote) (bridge, inner float64) {
	if node.weight == 0 {
		return 0, 0
	}
	home := engine.WeightOf(ties, own)
	// The others count as having one more edge, half of which leads to any community. So no share is 0 or 1.
	edge := node.weight / node.effective
	others := max(0, t.volume-node.weight) + edge
	for _, tie := range ties {
		if tie.Label == own || tie.Weight == 0 {
			continue
		}
		usual := (max(0, t.towards[tie.Label]-tie.Weight) + edge/2) / others
		bridge += float64(surprise(tie.Weight/node.weight, usual) * min(1, tie.Weight/home))
	}
	// Processors' logarithms differ in their last bits, which must not decide the rounding.
	return float64(float32(bridge * node.effective)), float64(float32(home / node.weight))
}

// surprise is, for each of a node's edges, minus the log of the chance that at least the given share of them
// lead to a place where each leads with the usual chance. This is Chernoff's bound on that
// binomial tail, which needs no sum and holds for shares of weight too.
func surprise(share, usual float64) float64 {
	usual = max(usual, 1e-300)
	switch {
	case share <= usual || usual >= 1:
		return 0
	case share >= 1:
		return -math.Log(usual)
	}
	return max(0, float64(share*math.Log(share/usual))+float64((1-share)*math.Log((1-share)/(1-usual))))
}
