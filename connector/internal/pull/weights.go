package pull

import (
	"context"
	"fmt"
	"slices"

	"github.com/commtag/commtag/internal/bolt"
	"github.com/commtag/commtag/internal/remedy"
	"github.com/commtag/commtag/internal/value/weight"
)

func (p *puller) weightError(edge [2]int32, value any) error {
	a, _ := p.nodes.rows[edge[0]].name()
	b, _ := p.nodes.rows[edge[1]].name()
	return remedy.Errorf("the relationship from %q to %q has the %s %q, which is not a number; mend it, or use %s or %s",
		a, b, p.sel.weight(), fmt.Sprint(value), remedy.Weight, remedy.Unweighted)
}

// checkWeightName finds a mistyped weight before any relationship is read.
func (p *puller) checkWeightName() error {
	name := p.sel.weight()
	if name == weight.Name || p.sel.Unweighted || p.sel.Query != "" || len(p.catalog.types) == 0 || slices.Contains(p.catalog.properties, name) {
		return nil
	}
	return fmt.Errorf("the database has no property %q to take weights from; %s", name, suggest(name, p.catalog.properties))
}

func (p *puller) mayHaveWeights() bool {
	return !p.sel.Unweighted && slices.Contains(p.catalog.properties, p.sel.weight())
}

func (p *puller) hasWeights() bool {
	return slices.ContainsFunc(p.edges, func(batch edgeBatch) bool { return batch.weights != nil })
}

// explainMissingWeights returns an error or warns when no relationship has a weight, though
// the user named one, or a sample has something that looks like one.
func (p *puller) explainMissingWeights(ctx context.Context, sample readBatch) error {
	if name := p.sel.weight(); name != weight.Name && len(p.edges) > 0 {
		return fmt.Errorf("no selected relationship has the property %q to take weights from", name)
	}
	if !slices.Contains(p.catalog.properties, "value") {
		return nil
	}
	rows, err := p.db.Read(ctx, sample.matchOutgoing(p.sel.Types)+" WITH r LIMIT 1000 WITH r WHERE r.value IS :: INTEGER NOT NULL | FLOAT NOT NULL RETURN 1 LIMIT 1",
		p.params(sample.params()))
	if len(rows) > 0 {
		p.warnf(ctx, `the relationships have a numeric "value" but no "weight"; %s would use it`, remedy.Weight.To("value"))
	}
	return err
}

// weightColumn returns the Cypher for the weight in a row of the user's query.
func (p *puller) weightColumn() string {
	if p.sel.Unweighted || !slices.Contains(p.columns, p.sel.weight()) {
		return "null"
	}
	return bolt.Quote(p.sel.weight())
}

// otherColumns lists those of the user's query besides source and target.
func (p *puller) otherColumns() []string {
	return slices.DeleteFunc(slices.Clone(p.columns), func(name string) bool { return name == "source" || name == "target" })
}

// warnOfQueryWeights warns when a query seems to be meant to give weights, and gives none.
func (p *puller) warnOfQueryWeights(ctx context.Context) {
	switch others := p.otherColumns(); {
	case p.sel.Unweighted || len(others) == 0 || len(p.edges) == 0 || p.hasWeights():
	case slices.Contains(others, p.sel.weight()):
		p.warnf(ctx, "the column %q of %s is null in every row, so the graph is unweighted; check the names of its properties", p.sel.weight(), remedy.Query)
	default:
		p.warnf(ctx, "the column %q of %s is not used, and the graph is unweighted; to take the weights from it, return it AS weight or give %s",
			others[0], remedy.Query, remedy.Weight.To(others[0]))
	}
}
