package lasting

import (
	"context"
	"math"
	"slices"

	"github.com/commtag/commtag/algo/measure"
	"github.com/commtag/commtag/graph"
)

// score gives the matched tags their scores, if the task asks for them. Those of
// the earlier result stand while they are nearly right, unless the run started afresh.
func (res *Result) score(ctx context.Context, t Task) (err error) {
	if !t.Options.Scores {
		return nil
	}
	opt := measure.ScoreOptions{Groups: t.Options.Groups, Threads: t.Options.Threads}
	if !res.Fresh {
		opt.Earlier = t.earlier().Tags
	}
	res.Tags, err = measure.ScoreNodes(ctx, res.Graph, res.Tags, opt)
	return err
}

// score gives the added nodes the scores that their surroundings settle, and NaN for all others. A bridge
// score depends on the edges of the whole community, unless the node has none that leave it.
func (p *placement) score(ctx context.Context) error {
	if !p.opt.Scores {
		return nil
	}
	scored, err := measure.ScoreNodes(ctx, p.g, graph.Tags{Community: p.tags.Community}, measure.ScoreOptions{Threads: p.opt.Threads})
	if err != nil {
		return err
	}
	p.tags.BridgeScore = slices.Repeat([]float64{math.NaN()}, p.g.Order())
	p.tags.InnerShare = slices.Clone(p.tags.BridgeScore)
	for _, v := range p.added {
		p.tags.InnerShare[v] = scored.InnerShare[v]
		if !slices.ContainsFunc(p.g.Neighbors(v), func(w int32) bool { return p.tags.Community[w] != p.tags.Community[v] }) {
			p.tags.BridgeScore[v] = 0
		}
	}
	return nil
}
