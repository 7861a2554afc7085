package source

import (
	"context"
	"fmt"
	"math"
	"strconv"

	"github.com/commtag/commtag/algo"
	"github.com/commtag/commtag/cmd/internal/display"
	"github.com/commtag/commtag/graph"
	"github.com/commtag/commtag/internal/remedy"
)

// Steer returns opt with the fixed values and the groups that the job names.
func (in *Input) Steer(ctx context.Context, opt algo.Options) (_ algo.Options, err error) {
	j := in.job
	if opt.Fixed, err = in.valuesAsText(ctx, remedy.Fixed, j.Fixed); err != nil {
		return opt, err
	}
	if opt.Groups, err = in.valuesAsText(ctx, remedy.GroupBy, j.GroupBy); err != nil {
		return opt, err
	}
	missing := 0
	for _, group := range opt.Groups {
		if group == "" {
			missing++
		}
	}
	if missing > 0 {
		in.Warn(remedy.Textf(ctx, "%s gives %s no group; such nodes are taken as one group",
			remedy.GroupBy.To(j.GroupBy), display.Count(missing, "node")))
	}
	return opt, nil
}

// valuesAsText returns each node's value in a table or an attribute as text, or ""
// where it has none. Without a name it returns nil.
func (in *Input) valuesAsText(ctx context.Context, setting remedy.Setting, name string) ([]string, error) {
	switch {
	case name == "":
		return nil, nil
	case namesFile(name):
		return in.tableValues(ctx, setting, name)
	case in.Graph.Order() == 0:
		return []string{}, nil
	}
	values, err := in.attribute(setting, name)
	if err != nil {
		return nil, err
	}
	texts := make([]string, len(values))
	for v, value := range values {
		switch value := value.(type) {
		case nil:
		case []any, graph.Attrs:
			return nil, remedy.Errorf("%s: the node %q has several values; each node may have one", setting.To(name), in.Graph.Key(v))
		case float64: // A data frame holds integers with gaps so.
			if !math.IsNaN(value) {
				texts[v] = strconv.FormatFloat(value, 'f', -1, 64)
			}
		default:
			texts[v] = fmt.Sprint(value)
		}
	}
	return texts, nil
}

func (in *Input) tableValues(ctx context.Context, setting remedy.Setting, path string) ([]string, error) {
	opt := in.job.Table
	opt.OneValue = true
	table, err := in.readTable(ctx, setting, path, opt)
	if err != nil {
		return nil, err
	}
	texts := make([]string, len(table.Community))
	for v, id := range table.Community {
		switch {
		case id == graph.NoCommunity:
		case table.Labels != nil:
			texts[v] = table.Labels[id]
		default:
			texts[v] = strconv.FormatInt(id, 10)
		}
	}
	return texts, nil
}
