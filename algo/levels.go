package algo

import (
	"context"

	"github.com/commtag/commtag/algo/internal/engine"
	"github.com/commtag/commtag/algo/internal/levels"
	"github.com/commtag/commtag/algo/match"
	"github.com/commtag/commtag/graph"
	"github.com/commtag/commtag/internal/remedy"
)

// LevelOptions tune [FindLevels]. The zero value uses all cores.
type LevelOptions struct {
	// Seed decides every random choice.
	Seed uint64
	// Threads is the most threads to use. Zero means all cores.
	Threads int
}

// FindLevels builds nested levels round the caller's own partition of g, as
// Options.Levels does round the one that Detect finds. The ids may be any but
// [graph.NoCommunity]. The tags that it returns hold a copy of them, and the
// communities of the other levels get ids that are not among them.
func FindLevels(ctx context.Context, g *graph.Graph, community []int64, opt LevelOptions) (graph.Tags, error) {
	if err := notNegative(remedy.Threads, opt.Threads, "0 for all cores"); err != nil {
		return graph.Tags{}, err
	}
	labels, _, err := partitionLabels(g, community)
	if err != nil {
		return graph.Tags{}, err
	}
	r := engine.NewRun(ctx, g, opt.Threads)
	r.Seed = opt.Seed
	nested, own := levels.Find(r, labels)
	return numberLevels(ctx, nested, own, graph.Tags{Community: community})
}

// levelsOf returns the levels round an outcome whose labels are its final ids.
func levelsOf(ctx context.Context, found engine.Outcome) ([][]int64, error) {
	levels, own := [][]int32{found.Labels}, 0
	if found.Levels != nil {
		levels, own = found.Levels(found.Labels)
	}
	tags, err := numberLevels(ctx, levels, own, graph.Tags{Community: asIDs(found.Labels)})
	return tags.Levels, err
}

// numberLevels puts the levels in one space of ids, in which the level own keeps those of flat.
func numberLevels(ctx context.Context, levels [][]int32, own int, flat graph.Tags) (graph.Tags, error) {
	if err := ctx.Err(); err != nil {
		return graph.Tags{}, err
	}
	var tags graph.Tags
	for _, level := range levels {
		tags.Levels = append(tags.Levels, asIDs(level))
	}
	tags.Community = tags.Levels[own]
	numbered, err := match.Hierarchy(tags, flat, 0)
	return numbered.Tags, err
}
