package algo

import (
	"context"

	"github.com/commtag/commtag/algo/measure"
	"github.com/commtag/commtag/graph"
)

// detectWithScores is Detect for Options.Scores.
func detectWithScores(ctx context.Context, g *graph.Graph, opt Options) (*Result, error) {
	opt.Scores = false
	res, err := Detect(ctx, g, opt)
	if err != nil {
		return nil, err
	}
	res.Tags, err = measure.ScoreNodes(ctx, g, res.Tags, measure.ScoreOptions{Groups: opt.Groups, Threads: opt.Threads})
	if err != nil {
		return nil, err
	}
	return res, nil
}
