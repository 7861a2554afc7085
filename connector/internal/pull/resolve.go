package pull

import (
	"context"
	"slices"
	"strings"

	"github.com/neo4j/neo4j-go-driver/v5/neo4j"

	"github.com/commtag/commtag/connector/internal/session"
	"github.com/commtag/commtag/internal/bolt"
	"github.com/commtag/commtag/internal/collect/lists"
	"github.com/commtag/commtag/internal/remedy"
	"github.com/commtag/commtag/internal/remedy/nearest"
	"github.com/commtag/commtag/internal/value/weight"
)

// Resolve checks sel against the database, and completes it.
func Resolve(ctx context.Context, db *session.Client, sel Selection) (Selection, error) {
	p, err := newPuller(ctx, db, sel, Options{})
	if err != nil {
		return Selection{}, err
	}
	return p.sel, nil
}

func (p *puller) resolve(ctx context.Context) (err error) {
	p.sel.Labels = lists.SortedSet(p.sel.Labels)
	p.sel.Types, p.sel.Via = p.sel.allTypes(), lists.SortedSet(p.sel.Via)
	if p.catalog, err = readCatalog(ctx, p.db); err != nil {
		return err
	}
	if err := p.checkNames(); err != nil {
		return err
	}
	switch {
	case p.sel.Query != "":
		err = p.checkQuery(ctx)
	case p.sel.Where != "":
		err = p.checkWhere(ctx)
	}
	switch {
	case err != nil:
		return err
	case p.opt.InternalIDs:
		p.sel.Key, p.sel.Keys, p.sel.CompositeKeys = "", nil, nil
	case !p.sel.Keyed():
		return p.deriveKeys(ctx)
	}
	return nil
}

// checkNames finds the mistyped ones before anything is read.
func (p *puller) checkNames() error {
	var problems remedy.Problems
	check := func(known []string, name, format string, args ...any) {
		if !slices.Contains(known, name) {
			problems.Add(remedy.Errorf(format+"; %s", append(args, nearest.Suggest(name, known))...))
		}
	}
	for _, name := range p.sel.Labels {
		check(p.catalog.labels, name, "the database %q has no label %q", p.db.Database, name)
	}
	for _, name := range p.sel.Types {
		check(p.catalog.types, name, "the database %q has no relationship type %q", p.db.Database, name)
	}
	if p.sel.Query != "" { // Its weight and time are columns.
		return problems.Err()
	}
	if name := p.sel.weight(); name != weight.Name && !p.sel.Unweighted && len(p.catalog.types) > 0 {
		check(p.catalog.properties, name, "the database has no property %q to take weights from", name)
	}
	if name := p.sel.Time; name != "" {
		check(p.catalog.properties, name, "the database has no property %q, which %s names", name, remedy.Time)
	}
	return problems.Err()
}

// checkWhere plans the condition bare as well as in parentheses. Only a whole
// expression parses both ways, and only that stays within the selected labels.
func (p *puller) checkWhere(ctx context.Context) error {
	for _, match := range []string{"MATCH (n) WHERE\n" + p.sel.Where, p.sel.matchNodes(p.sel.labelsToScan()[0])} {
		if _, err := p.explain(ctx, remedy.Where, match+"\nRETURN n"); err != nil {
			if strings.Contains(err.Error(), "` not defined") {
				return remedy.Errorf("in %s, the node is called n; %w", remedy.Where, err)
			}
			return err
		}
	}
	return nil
}

func (p *puller) checkQuery(ctx context.Context) (err error) {
	if p.columns, err = p.explain(ctx, remedy.Query, p.sel.statement()); err != nil {
		return err
	}
	for _, column := range []string{"source", "target", p.sel.Weight, p.sel.Time} {
		if column != "" && !slices.Contains(p.columns, column) {
			return remedy.Errorf("%s returns the columns %q, but no %q; end it like RETURN a AS source, b AS target, r.weight AS weight",
				remedy.Query, p.columns, column)
		}
	}
	if _, err = p.explain(ctx, remedy.Query, p.sel.callQuery()+" RETURN source, target"); err != nil {
		return err
	}
	_, err = p.explain(ctx, remedy.Query, p.sel.callQuery()+" RETURN labels(source), labels(target)")
	if bolt.Code(err) == "Neo.ClientError.Statement.SyntaxError" { // the server's words are about our labels()
		return remedy.Errorf("the source and target of %s must be nodes, not their properties or other values; "+
			"end it like RETURN a AS source, b AS target", remedy.Query)
	}
	return err
}

// explain plans a statement that holds the user's Cypher, and returns its
// columns. A session's read mode alone would not keep it from writing.
func (p *puller) explain(ctx context.Context, what remedy.Setting, cypher string) (columns []string, err error) {
	var summary neo4j.ResultSummary
	err = p.db.ReadWith(ctx, func(ctx context.Context, tx *session.Transaction) (err error) {
		columns, summary, err = tx.Describe(ctx, "EXPLAIN "+cypher, p.sel.Params)
		return err
	})
	switch {
	case err != nil && bolt.Code(err) != "Neo.ClientError.Statement.AccessMode":
		return nil, remedy.Errorf("%s cannot be run: %w", what, err)
	case err != nil || summary.StatementType() != neo4j.StatementTypeReadOnly:
		return nil, remedy.Errorf("%s must be read-only, but it would write to the database", what)
	}
	return columns, nil
}
