// Package similar links the nodes that are alike in their attributes: text, categories, numbers
// and embeddings. It needs no training and no number of communities.
//
// [Link] takes these steps, each in about linear time:
//
//  1. Make a vector of up to 64 numbers from each attribute.
//  2. Keep the 16 directions in which linked nodes agree most.
//  3. Mix each vector with those of the node's neighbours.
//  4. Link each node to its 10 nearest by cosine.
//  5. Give those links their share of all weight.
//
// Every random choice is drawn from the seed and the nodes' names. So the result depends neither
// on threads nor on the order of the source, and a small edit changes few links.
package similar

import (
	"context"
	"errors"
	"math"

	"github.com/commtag/commtag/algo"
	"github.com/commtag/commtag/algo/prepare/similar/internal/nearest"
	"github.com/commtag/commtag/algo/prepare/similar/internal/points"
	"github.com/commtag/commtag/graph"
	"github.com/commtag/commtag/internal/collect/parallel"
	"github.com/commtag/commtag/internal/remedy"
)

// A Report says what [Link] did.
type Report struct {
	// Attributes are in the order of their names.
	Attributes []Attribute `json:"attributes"`
	// Links counts the pairs of nodes that were linked for being alike, whether or not an edge joins them too.
	Links int `json:"links_made"`
	// Share is their part of all weight, from 0 to 1.
	Share float64 `json:"share"`
	// Placed counts the nodes that have such links and no edge.
	Placed int `json:"nodes_placed"`
	// Warnings are for the user.
	Warnings []string `json:"-"`
}

// An Attribute says how one attribute was taken.
type Attribute struct {
	Name string `json:"name"`
	// Kind is text, category, number or embedding.
	Kind string `json:"kind"`
	// Length is the length of an embedding.
	Length int `json:"length,omitempty"`
	// Nodes counts the nodes with a value that could be used.
	Nodes int `json:"nodes"`
	// Used is false if the attribute got no weight. A warning then says why.
	Used bool `json:"used"`
}

// Link returns g with links added between the nodes that are alike. A node without edges is
// placed by its attributes alone, and one without a value gets no such link.
//
// values has a value for each node under the name of each attribute, as formats.Info.NodeValues
// and connector.Snapshot.Properties do: nil, a string, a bool, a number, or a slice of strings or
// numbers. Of the options for detection, Seed, Threads and Groups apply: no link joins two groups.
func Link(ctx context.Context, g *graph.Graph, values map[string][]any, opt Options, detect algo.Options) (*graph.Graph, *Report, error) {
	if err := opt.Validate(); err != nil {
		return nil, nil, err
	}
	if g == nil {
		return nil, nil, errors.New("there is no graph to link")
	}
	if detect.Groups != nil && len(detect.Groups) != g.Order() {
		return nil, nil, remedy.Errorf("%s needs a value for each of the %d nodes, not %d", remedy.GroupBy, g.Order(), len(detect.Groups))
	}
	l := &linker{g: g, opt: opt, nodes: hashNodes(g, detect), report: &Report{Attributes: []Attribute{}}}
	l.meanWeight = meanWeight(g)
	linked, err := l.link(ctx, values, detect.Groups)
	if ctx.Err() != nil {
		err = ctx.Err()
	}
	if err != nil {
		return nil, nil, err
	}
	const steps = 1e6
	l.report.Share = math.Round(l.report.Share*steps) / steps
	return linked, l.report, nil
}

// A linker is one call of Link.
type linker struct {
	g          *graph.Graph
	opt        Options
	nodes      points.Nodes
	meanWeight float64
	report     *Report
}

func (l *linker) link(ctx context.Context, values map[string][]any, groups []string) (*graph.Graph, error) {
	if l.g.Order() == 0 {
		return l.g, nil
	}
	sets, related, err := l.encode(ctx, values)
	if err != nil || len(sets) == 0 {
		return l.g, err
	}
	set := l.blend(ctx, points.Join(sets), related)
	odds := l.odds(set, related)
	set = l.mix(ctx, set)
	return l.merge(ctx, nearest.Find(ctx, l.nodes, set, groups), odds)
}

func (l *linker) warnf(ctx context.Context, format string, args ...any) {
	l.report.Warnings = append(l.report.Warnings, remedy.Textf(ctx, format, args...))
}

func hashNodes(g *graph.Graph, detect algo.Options) points.Nodes {
	nodes := points.Nodes{Hashes: make([]uint64, g.Order()), Seed: detect.Seed, Threads: parallel.Threads(detect.Threads)}
	salt := points.Mix(nodes.Seed)
	for v := range nodes.Hashes {
		if number, ok := g.Key(v).Int(); ok {
			nodes.Hashes[v] = points.Mix(uint64(number) ^ salt)
		} else {
			nodes.Hashes[v] = points.Hash(nodes.Seed, g.Key(v).String())
		}
	}
	return nodes
}

// meanWeight is 1 for a graph without weights.
func meanWeight(g *graph.Graph) (mean float64) {
	_, _, weights := g.CSR()
	if len(weights) == 0 {
		return 1
	}
	for _, weight := range weights {
		mean += weight / float64(len(weights))
	}
	return mean
}
