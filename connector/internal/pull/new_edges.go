package pull

import (
	"cmp"
	"context"
	"fmt"
	"slices"

	"github.com/commtag/commtag/internal/bolt"
)

// A neighbour with more than hubDegree relationships out of it is a hub, and they
// are not followed. So a new node beside a hub costs no more than any other.
const hubDegree = 1000

// readEdgesOf reads all relationships of the nodes with the given sorted ids, each once.
func (p *puller) readEdgesOf(ctx context.Context, ids []int64) (*edgeRows, error) {
	// A relationship between two of the nodes is met from both ends.
	return p.follow(ctx, ids, "(a)-[r%s]-(b)", "", func(a, b int64) bool { return a <= b || !contains(ids, b) })
}

// readEdgesAmong reads the relationships among the nodes with the given sorted ids,
// except those from one hub to another.
func (p *puller) readEdgesAmong(ctx context.Context, ids []int64) (*edgeRows, error) {
	degrees := map[int64]int{}
	rows, err := p.follow(ctx, ids, "(a)-[r%s]->(b)", fmt.Sprint(" LIMIT ", hubDegree+1), func(a, b int64) bool {
		degrees[a]++
		return contains(ids, b)
	})
	isHub := func(id int64) bool { return degrees[id] > hubDegree }
	if err != nil || !slices.ContainsFunc(ids, isHub) {
		return rows, err
	}
	others := slices.DeleteFunc(slices.Clone(ids), isHub)
	fromHubs, err := p.follow(ctx, others, "(a)<-[r%s]-(b)", fmt.Sprint(" LIMIT ", hubDegree), func(_, b int64) bool { return isHub(b) })
	if err != nil {
		return nil, err
	}
	fromHubs.addFrom(rows, func(a, _ int64) bool { return !isHub(a) })
	return fromHubs, nil
}

// follow reads the relationships r that a pattern finds at each node a with one of the
// ids, as far as limit lets it, and returns those that keep accepts. Its calls do not overlap.
func (p *puller) follow(ctx context.Context, ids []int64, pattern, limit string, keep func(a, b int64) bool) (*edgeRows, error) {
	weight := "null"
	if p.mayHaveWeights() {
		weight = "r." + bolt.Quote(p.sel.weight())
	}
	var found edgeRows
	const batchSize = 2000
	err := bolt.Parallel(ctx, p.opt.Connections, slices.Collect(slices.Chunk(ids, batchSize)), func(ctx context.Context, ids []int64) error {
		return readBatch{ids: ids, parts: 1}.split(ctx, func(ctx context.Context, b readBatch) error {
			rows, err := p.db.Read(ctx, fmt.Sprintf(`UNWIND $__ids AS i MATCH (a) WHERE %s = i
				CALL (a) { MATCH %s WHERE true%s RETURN %s AS other, %s AS w%s }
				RETURN collect(i), collect(other), collect(w), w IS NULL`,
				bolt.IDOf("a"), fmt.Sprintf(pattern, anyOf(p.sel.Types)), b.condition("r"), bolt.IDOf("b"), weight, limit), p.params(b.params()))
			p.mu.Lock()
			defer p.mu.Unlock()
			for _, row := range rows {
				near, far := row[0].([]any), row[1].([]any)
				found.add(len(near), row[2].([]any), func(i int) [2]int64 { return [2]int64{near[i].(int64), far[i].(int64)} }, keep)
			}
			return cmp.Or(err, CheckEdgeCount(found.count, p.opt.MaxEdges))
		})
	})
	if err != nil {
		return nil, fmt.Errorf("reading the relationships: %w", err)
	}
	return &found, nil
}
