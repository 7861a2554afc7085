package pull

import (
	"context"
	"fmt"
	"maps"
	"math"
	"slices"

	"github.com/commtag/commtag/connector/internal/session"
	"github.com/commtag/commtag/connector/internal/typed"
	"github.com/commtag/commtag/graph"
	"github.com/commtag/commtag/internal/bolt"
	"github.com/commtag/commtag/internal/remedy"
	"github.com/commtag/commtag/internal/value/instant"
	"github.com/commtag/commtag/internal/value/weight"
)

// everyType, among Selection.Via, stands for all the selected types.
const everyType = "*"

// tabulates reports whether the relationships are kept one by one, with their types and times.
func (p *puller) tabulates() bool { return p.opt.ListEdges || len(p.sel.Via) > 0 || p.sel.Time != "" }

// An edgeTable is a graph.EdgeTable in the making, whose nodes are rows of the node table.
type edgeTable struct {
	graph.EdgeTable
	times    instant.Column
	thingOf  map[int64]int32 // by internal id
	thingIDs []int64
	kindOf   map[string]int32
	// own are the community nodes, which are no things.
	own map[int64]bool
}

func (p *puller) startTable(ctx context.Context) error {
	p.table = &edgeTable{times: instant.Column{Order: p.sel.DateOrder}, thingOf: map[int64]int32{}, kindOf: map[string]int32{}}
	if len(p.sel.Via) == 0 {
		return nil
	}
	return p.db.ReadWith(ctx, func(ctx context.Context, tx *session.Transaction) (err error) {
		p.table.own, err = p.communityNodeIDs(ctx, tx)
		return err
	})
}

// A step is a way to follow relationships from a selected node a to a node b.
type step struct {
	types     []string
	eitherWay bool
	// toThings says that b is a thing unless it is selected.
	toThings bool
	// keeps says whether to keep a relationship to a selected b. Nil keeps all.
	keeps func(a, b int64) bool
}

func (s step) pattern() string {
	if s.eitherWay {
		return "(a)-[r" + anyOf(s.types) + "]-(b)"
	}
	return "(a)-[r" + anyOf(s.types) + "]->(b)"
}

// steps returns those that meet each selected relationship once, if they start from every node.
func (s Selection) steps() []step {
	via, direct := s.splitTypes()
	var steps []step
	if len(s.Via) > 0 {
		steps = append(steps, step{via, true, true, func(a, b int64) bool { return a <= b }})
	}
	if len(direct) > 0 || len(s.Via) == 0 {
		steps = append(steps, step{types: direct})
	}
	return steps
}

// splitTypes divides the types of a resolved Selection into those that lead to things, and the others.
func (s Selection) splitTypes() (via, direct []string) {
	for _, name := range s.Types {
		if slices.Contains(s.Via, name) || slices.Contains(s.Via, everyType) {
			via = append(via, name)
		} else {
			direct = append(direct, name)
		}
	}
	return via, direct
}

// readTable is readEdges for a table.
func (p *puller) readTable(ctx context.Context) error {
	if err := p.startTable(ctx); err != nil {
		return err
	}
	degree, err := p.sampleDegree(ctx)
	if err != nil {
		return err
	}
	err = p.inBatches(ctx, degree, func(ctx context.Context, batch readBatch) error {
		for _, s := range p.sel.steps() {
			if err := p.readStep(ctx, batch, s, "", nil); err != nil {
				return err
			}
		}
		return nil
	})
	if err != nil {
		return fmt.Errorf("reading the relationships: %w", err)
	}
	return nil
}

// readStep adds to the table what a step finds from a batch of nodes.
// The condition continues a WHERE clause, and may use the parameters in more.
func (p *puller) readStep(ctx context.Context, batch readBatch, s step, condition string, more map[string]any) error {
	w, t := "null", "null"
	if p.mayHaveWeights() {
		w = "r." + bolt.Quote(p.sel.weight())
	}
	if p.sel.Time != "" {
		t = "r." + bolt.Quote(p.sel.Time)
	}
	kind, ours := "type(r)", map[string]any{}
	if len(s.types) == 1 {
		kind, ours["kind"] = "$__kind", s.types[0]
	}
	maps.Copy(ours, more)
	return batch.split(ctx, func(ctx context.Context, b readBatch) error {
		match := fmt.Sprintf("UNWIND $__ids AS i MATCH %s WHERE %s = i%s%s", s.pattern(), bolt.IDOf("a"), b.condition("r"), condition)
		params := b.params()
		maps.Copy(params, ours)
		records, err := p.db.Read(ctx, match+returnRecords("i", bolt.IDOf("b"), kind, w, t), p.params(params))
		if err != nil {
			return err
		}
		return p.keepRecords(records, s)
	})
}

// readQueryTable runs the user's query once more, for its columns type and Selection.Time.
func (p *puller) readQueryTable(ctx context.Context) error {
	if err := p.startTable(ctx); err != nil {
		return err
	}
	column := func(name string) string {
		if !slices.Contains(p.columns, name) {
			return "null"
		}
		return bolt.Quote(name)
	}
	result := returnRecords(bolt.IDOf("source"), bolt.IDOf("target"), "toStringOrNull("+column("type")+")", p.weightColumn(), column(p.sel.Time))
	return splitQuery(ctx, func(ctx context.Context, b readBatch) error {
		rows := p.sel.queryPart(b) + " WITH * WHERE source IS NOT NULL AND target IS NOT NULL"
		records, err := p.db.Read(ctx, rows+result, p.params(b.params()))
		if err != nil {
			return err
		}
		return p.keepRecords(records, step{})
	})
}

// returnRecords ends a statement with a few records of parallel lists. The relationships of a record
// agree in their type and in which values they lack, so each list is either full or empty. The
// server pays for every expression in every row, so a value that is "null" gets none.
func returnRecords(a, b, kind, weight, at string) string {
	with := fmt.Sprintf(" WITH %s AS __a, %s AS __b, %s AS __kind", a, b, kind)
	weights, times, groups := "[] AS weights", "[] AS times, false", ""
	if weight != "null" {
		with += ", " + weight + " AS __w"
		weights, groups = "collect(__w)", ", __w IS NULL"
	}
	if at != "null" {
		with += ", " + at + " AS __t"
		// The server turns its own times into milliseconds: the driver would look up a zone for each.
		times = `collect(CASE
			WHEN __t IS :: ZONED DATETIME NOT NULL THEN datetime({datetime: __t}).epochMillis
			WHEN __t IS :: LOCAL DATETIME NOT NULL THEN datetime({datetime: __t, timezone: 'UTC'}).epochMillis
			ELSE __t END), __t IS :: ZONED DATETIME NOT NULL | LOCAL DATETIME NOT NULL`
		groups += ", __t IS NULL"
	}
	return with + fmt.Sprintf(" RETURN __a / %d, __kind, collect(__b * %[1]d + __a %% %[1]d), %s, %s%s", span, weights, times, groups)
}

func (p *puller) keepRecords(records [][]any, s step) error {
	p.mu.Lock()
	defer p.mu.Unlock()
	for _, record := range records {
		if err := p.keepRecord(record, s); err != nil {
			return err
		}
	}
	return CheckEdgeCount(int64(len(p.table.Source)), p.opt.MaxEdges)
}

func (p *puller) keepRecord(record []any, s step) error {
	kind, _ := record[1].(string)
	base, areMillis := record[0].(int64)*span, record[5].(bool)
	packed, weights, times := record[2].([]any), record[3].([]any), record[4].([]any)
	for i, e := range packed {
		a, b := base+e.(int64)%span, e.(int64)/span
		v, w := p.nodes.find(a), p.nodes.find(b)
		switch {
		case v < 0, w < 0 && (!s.toThings || p.table.own[b]), w >= 0 && s.keeps != nil && !s.keeps(a, b):
			continue
		case w < 0:
			w = ^p.table.thing(b)
		}
		x, keep, err := p.readWeight(v, w, valueAt(weights, i))
		if err != nil {
			return err
		}
		if !keep {
			continue
		}
		if err := p.keepTime(v, w, valueAt(times, i), areMillis); err != nil {
			return err
		}
		p.table.add(v, w, kind, x)
	}
	return nil
}

func valueAt(list []any, i int) any {
	if len(list) == 0 {
		return nil
	}
	return list[i]
}

// readWeight returns NaN for a relationship without one.
func (p *puller) readWeight(v, w int32, value any) (x float64, keep bool, err error) {
	x, present, ok := weight.Of(value)
	switch {
	case !present:
		return math.NaN(), true, nil
	case !ok:
		return 0, false, p.weightError([2]int32{v, w}, value)
	case x < 0 && p.sel.Negative == "drop":
		p.negatives++
		return 0, false, nil
	case !weight.Valid(x):
		const text = "the relationship between %s and %s has the weight %v, but weights must be finite and not negative"
		return 0, false, adviseOnWeight(x, fmt.Errorf(text, p.describe(v), p.describe(w), x))
	}
	return x, true, nil
}

func (p *puller) keepTime(v, w int32, value any, isMillis bool) (err error) {
	if p.sel.Time == "" {
		return nil
	}
	var at instant.Value
	if isMillis {
		at = instant.OfMillis(value.(int64))
	} else {
		at, err = instant.Of(value)
	}
	if err == nil {
		err = p.table.times.Add(at)
	}
	if err != nil {
		return remedy.Errorf("the relationship between %s and %s has the %s %q, %w", p.describe(v), p.describe(w), p.sel.Time, typed.Text(value), err)
	}
	return nil
}

func (t *edgeTable) thing(id int64) int32 {
	thing, known := t.thingOf[id]
	if !known {
		thing = int32(len(t.thingIDs))
		t.thingOf[id], t.thingIDs = thing, append(t.thingIDs, id)
	}
	return thing
}

func (t *edgeTable) add(v, w int32, kind string, x float64) {
	index, known := t.kindOf[kind]
	if !known {
		index = int32(len(t.Types))
		t.kindOf[kind], t.Types = index, append(t.Types, kind)
	}
	if t.Weight != nil || !math.IsNaN(x) {
		for len(t.Weight) < len(t.Source) {
			t.Weight = append(t.Weight, math.NaN())
		}
		t.Weight = append(t.Weight, x)
	}
	t.Source, t.Target, t.Type = append(t.Source, v), append(t.Target, w), append(t.Type, index)
}
