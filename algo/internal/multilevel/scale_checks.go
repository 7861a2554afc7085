package multilevel

import (
	"math"
	"slices"

	"github.com/commtag/commtag/algo/internal/engine"
)

// The planted partition passes if it meets either bound. Both lie between what
// planted graphs and what real ones measure; docs/background/multilevel.md has the ranges.
const (
	maxLocality = 1.0 / 6
	maxCut      = 0.025
	// hopeless is the factor beyond both bounds at which a rough fit is not worth polishing.
	hopeless = 1.5
)

// A communitySample is a few hundred communities of the input, drawn in proportion
// to their volume, so that checking a partition costs little on any graph.
type communitySample struct {
	input   *network
	labels  []int32
	volume  []float64 // by label
	members [][]int32
	stands  []float64 // for how many communities each one stands
}

// sampleCommunities compacts the labels.
func (g *network) sampleCommunities(labels []int32) communitySample {
	const wanted = 200
	n := compact(labels)
	sample, byLabel := communitySample{input: g, labels: labels, volume: make([]float64, n)}, groupBy(labels, n)
	for v, c := range labels {
		sample.volume[c] += g.volume[v]
	}
	due := 0.5
	for c, k := range sample.volume {
		chance := min(1, wanted*k/g.total)
		if due += chance; due >= 1 {
			due--
			sample.members, sample.stands = append(sample.members, byLabel.of(int32(c))), append(sample.stands, 1/chance)
		}
	}
	return sample
}

// locality tests the model's claim that an edge which leaves a community is as
// likely to end in any other, in proportion to that one's volume.
//
// It predicts where each node's outward edges lead in two ways: by the claim, and
// by an even mix of the claim and of where the other members' edges lead. The
// result is how much better the mix does, in nats for each outward edge. Leaving
// out the whole node keeps hubs and bridge nodes from predicting themselves.
func (s communitySample) locality(p *engine.Pool) float64 {
	gains, weights := make([]float64, len(s.members)), make([]float64, len(s.members))
	scratch := make([]localityScratch, p.Threads)
	p.Each(len(s.members), func(thread, i int) { gains[i], weights[i] = s.localityOf(s.members[i], &scratch[thread]) })
	var gain, weight float64
	for i, stands := range s.stands {
		gain, weight = gain+float64(stands*gains[i]), weight+float64(stands*weights[i])
	}
	if weight == 0 {
		return 0
	}
	return round32(gain / weight)
}

// A localityScratch is one thread's scratch space for localityOf.
type localityScratch struct {
	engine.Tally
	towards []float64     // by label; all 0 between communities
	outward []engine.Vote // of the members in turn
	ends    []int
}

// localityOf returns what the mix gains on one community's outward edges, and their weight.
func (s communitySample) localityOf(members []int32, t *localityScratch) (gain, weight float64) {
	const mostMembers = 2000
	if t.towards == nil {
		t.towards = make([]float64, len(s.volume))
	}
	g, own, step := s.input, s.labels[members[0]], 1+len(members)/mostMembers
	t.outward, t.ends = t.outward[:0], append(t.ends[:0], 0)
	for k := 0; k < len(members); k += step {
		for _, to := range engine.Count(&t.Tally, t.Gather(s.labels, g.row(members[k])), g.rowWeights(members[k])) {
			if to.Label != own {
				t.outward = append(t.outward, to)
				t.towards[to.Label] += to.Weight
			}
		}
		t.ends = append(t.ends, len(t.outward))
	}
	total := sumOf(t.outward)
	for k := range len(t.ends) - 1 {
		node := t.outward[t.ends[k]:t.ends[k+1]]
		others := total - sumOf(node)
		if others <= roundingError*total {
			continue
		}
		for _, to := range node {
			expected := others * s.volume[to.Label] / (g.total - s.volume[own])
			gain += float64(to.Weight * math.Log((max(0, t.towards[to.Label]-to.Weight)/expected+1)/2))
		}
	}
	for _, to := range t.outward {
		t.towards[to.Label] = 0
	}
	return gain * float64(step), total * float64(step)
}

func sumOf(votes []engine.Vote) (weight float64) {
	for _, v := range votes {
		weight += v.Weight
	}
	return weight
}

// cutAt returns the share of the volume that a higher resolution cuts off from the
// largest part of its community. Real units, such as cliques, stay whole, however they
// are linked. Patches of one uniform region fall into smaller patches.
func (s *search) cutAt(sample communitySample, resolution float64) float64 {
	inner := sample.input.inside(slices.Concat(sample.members...), sample.labels)
	if inner.order() == 0 {
		return 0
	}
	parts := engine.Identity(inner.order())
	s.louvain(inner, parts, resolution)
	volumes := inner.volumes(parts)
	var kept, whole float64
	for i, members := range sample.members {
		largest := 0.0
		for _, part := range parts[:len(members)] {
			largest = max(largest, volumes[part])
		}
		kept += float64(sample.stands[i] * largest)
		whole += float64(sample.stands[i] * sample.volume[sample.labels[members[0]]])
		parts = parts[len(members):]
	}
	return 1 - kept/whole
}

// inside returns the network of some whole communities' nodes, in the given order,
// and of the edges inside those communities. Volumes stay as they are in g.
func (g *network) inside(nodes, labels []int32) *network {
	index, arcs := make([]int32, g.order()), 0
	for i, v := range nodes {
		index[v], arcs = int32(i), arcs+len(g.row(v))
	}
	part := &network{offsets: []int{0}, neighbors: make([]int32, 0, arcs), weights: make([]float32, 0, arcs), total: g.total}
	for _, v := range nodes {
		for k, w := range g.row(v) {
			if labels[w] == labels[v] {
				part.neighbors, part.weights = append(part.neighbors, index[w]), append(part.weights, g.weightAt(v, k))
			}
		}
		part.offsets = append(part.offsets, len(part.neighbors))
		part.volume, part.members = append(part.volume, g.volume[v]), append(part.members, g.size(v))
	}
	return part
}

// weightAt returns the weight of the edge to the k-th neighbour of v.
func (g *network) weightAt(v int32, k int) float32 {
	if g.weights == nil {
		return 1
	}
	return g.weights[g.offsets[v]+k]
}
