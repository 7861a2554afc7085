package pull

import (
	"context"
	"fmt"
	"math/bits"
	"slices"

	"github.com/commtag/commtag/connector/internal/session"
	"github.com/commtag/commtag/internal/bolt"
	"github.com/commtag/commtag/internal/collect"
	"github.com/commtag/commtag/internal/remedy"
	"github.com/commtag/commtag/internal/value/weight"
)

// A relationship travels as one integer, since the server and the driver both
// box every element of a list: id(b)*span + id(a)%span. The start nodes of one
// batch agree in id(a)/span.
const span = 1 << 20

// wantedEdges is the number of relationships that a batch should have on average.
const wantedEdges = 100_000

// readEdges reads the relationships between the nodes in p.nodes.
func (p *puller) readEdges(ctx context.Context) error {
	p.opt.Progress(0, int64(len(p.nodes.rows)))
	if p.tabulates() {
		return p.readTable(ctx)
	}
	done, err := p.readEdgesByID(ctx)
	if err == nil && !done {
		err = p.readEdgesByNode(ctx)
	}
	if err != nil {
		return fmt.Errorf("reading the relationships: %w", err)
	}
	p.advanceTo(int64(len(p.nodes.rows)))
	if len(p.nodes.rows) == 0 || p.sel.Unweighted {
		return nil
	}
	if p.hasWeights() {
		return p.warnOfTypesWithoutWeights(ctx)
	}
	return p.explainMissingWeights(ctx, p.nodes.batches(blockSize)[0])
}

// advanceTo reports progress, which does not go back when the reading starts
// again by node. The caller holds the mutex while statements run.
func (p *puller) advanceTo(done int64) {
	if total := int64(len(p.nodes.rows)); min(done, total) > p.reported {
		p.reported = min(done, total)
		p.opt.Progress(p.reported, total)
	}
}

// readEdgesByNode follows the relationships out of each batch of nodes.
// It drops whatever was read in store order.
func (p *puller) readEdgesByNode(ctx context.Context) error {
	p.edges, p.edgeCount = nil, 0
	degree, err := p.sampleDegree(ctx)
	if err != nil {
		return err
	}
	packed := fmt.Sprintf("%s * %d + i %% %d", bolt.IDOf("b"), span, span)
	return p.inBatches(ctx, degree, func(ctx context.Context, batch readBatch) error {
		return batch.split(ctx, func(ctx context.Context, b readBatch) error {
			_, err := p.readPacked(ctx, b.matchOutgoing(p.sel.Types), packed, b.params(), b.ids[0]/span*span, span)
			return err
		})
	})
}

// inBatches calls read for all nodes, in concurrent batches that suit their mean degree, and reports the progress.
func (p *puller) inBatches(ctx context.Context, degree int, read func(context.Context, readBatch) error) error {
	batches := p.nodes.batches(min(wantedEdges/(degree+1)+1, blockSize))
	done := int64(0)
	return bolt.Parallel(ctx, p.opt.Connections, batches, func(ctx context.Context, batch readBatch) error {
		if err := read(ctx, batch); err != nil {
			return err
		}
		p.mu.Lock()
		defer p.mu.Unlock()
		done += int64(len(batch.ids))
		p.advanceTo(done)
		return nil
	})
}

// sampleDegree estimates the mean number of relationships out of a node, which
// is cheaper than counting them all.
func (p *puller) sampleDegree(ctx context.Context) (int, error) {
	const sampleSize, highest = 256, 2000 // one hub must not make all batches small
	var ids []int64
	for row := 0; row < len(p.nodes.rows); row += len(p.nodes.rows)/sampleSize + 1 {
		ids = append(ids, p.nodes.rows[row].id)
	}
	total := 0
	err := bolt.Split(ctx, ids, func(ctx context.Context, ids []int64) error {
		degrees, err := readDegrees(ctx, p.db, ids, fmt.Sprintf("(a)-[%s]->()", anyOf(p.sel.Types)))
		for _, degree := range degrees {
			total += int(min(degree, highest))
		}
		return err
	})
	return total / max(len(ids), 1), err
}

// readDegrees counts the matches of a pattern at each node a with one of the ids.
func readDegrees(ctx context.Context, db *session.Client, ids []int64, pattern string) (map[int64]int64, error) {
	rows, err := db.Read(ctx, fmt.Sprintf("UNWIND $ids AS i MATCH (a) WHERE %s = i WITH i, COUNT { %s } AS degree RETURN collect(i), collect(degree)",
		bolt.IDOf("a"), pattern), map[string]any{"ids": ids})
	if err != nil {
		return nil, err
	}
	degrees, counts := map[int64]int64{}, bolt.Unbox[int64](rows[0][1])
	for i, id := range bolt.Unbox[int64](rows[0][0]) {
		degrees[id] = counts[i]
	}
	return degrees, nil
}

// batches divides the nodes into batches of at most size, each within one span.
func (t *nodeTable) batches(size int) []readBatch {
	ids := make([]int64, len(t.rows))
	var batches []readBatch
	start := 0
	for row, node := range t.rows {
		ids[row] = node.id
		next := row + 1
		if next == len(ids) || next-start == size || t.rows[next].id/span != node.id/span {
			batches = append(batches, readBatch{ids: ids[start:next], parts: 1})
			start = next
		}
	}
	return batches
}

// matchOutgoing binds the relationships r from a to b. It leaves b's labels
// unchecked, which would cost the server a random read for each: the client
// drops the relationships to nodes that it has not seen.
func (b readBatch) matchOutgoing(types []string) string {
	return fmt.Sprintf("UNWIND $__ids AS i MATCH (a)-[r%s]->(b) WHERE %s = i%s", anyOf(types), bolt.IDOf("a"), b.condition("r"))
}

// readPacked keeps the relationships that match binds, and counts all of them.
// The expression packed must give id(b)*width + id(a)-base.
func (p *puller) readPacked(ctx context.Context, match, packed string, params map[string]any, base, width int64) (int, error) {
	weighted := p.mayHaveWeights()
	result := fmt.Sprintf(" RETURN collect(%s)", packed)
	if weighted {
		// One record for the relationships with a weight, and one for the others.
		result = fmt.Sprintf(" WITH %s AS e, r.%s AS w RETURN collect(e), collect(w), w IS NULL", packed, bolt.Quote(p.sel.weight()))
	}
	rows, err := p.db.Read(ctx, match+result, p.params(params))
	if err != nil {
		return 0, err
	}
	count := 0
	for _, row := range rows {
		var weights []any
		if weighted {
			weights = row[1].([]any)
		}
		if err := p.keepPacked(base, width, row[0].([]any), weights); err != nil {
			return 0, err
		}
		count += len(row[0].([]any))
	}
	return count, nil
}

// keepPacked unpacks relationships as readPacked packs them. width is a power of two.
func (p *puller) keepPacked(base, width int64, packed, weights []any) error {
	shift := bits.TrailingZeros64(uint64(width))
	return p.keepEdges(len(packed), weights, func(i int) (a, b int64) {
		e := packed[i].(int64)
		return base + e&(width-1), e >> shift
	})
}

// An edgeBatch holds edges between rows of the node table. They wait here,
// rather than in the builder, until it is known which nodes are gone.
type edgeBatch struct {
	ends    [][2]int32
	weights []float64 // nil if no edge has one
}

// keepEdges keeps those of n edges whose ends are both selected. weights is
// empty, or has a value for each.
func (p *puller) keepEdges(n int, weights []any, ends func(i int) (a, b int64)) error {
	var plain, weighted edgeBatch
	if len(weights) == 0 {
		plain.ends = make([][2]int32, 0, n)
	} else {
		weighted = edgeBatch{make([][2]int32, 0, n), make([]float64, 0, n)}
	}
	for i := range n {
		a, b := ends(i)
		edge := [2]int32{p.nodes.find(a), p.nodes.find(b)}
		if edge[0] < 0 || edge[1] < 0 {
			continue
		}
		if len(weights) == 0 {
			plain.ends = append(plain.ends, edge)
			continue
		}
		switch w, present, ok := weight.Of(weights[i]); {
		case !present:
			plain.ends = append(plain.ends, edge)
		case !ok:
			return p.weightError(edge, weights[i])
		default:
			weighted.ends = append(weighted.ends, edge)
			weighted.weights = append(weighted.weights, w)
		}
	}
	p.mu.Lock()
	defer p.mu.Unlock()
	for _, batch := range []edgeBatch{plain, weighted} {
		if len(batch.ends) < cap(batch.ends)/2 {
			batch = edgeBatch{slices.Clone(batch.ends), slices.Clone(batch.weights)}
		}
		if len(batch.ends) > 0 {
			p.edges = append(p.edges, batch)
			p.edgeCount += int64(len(batch.ends))
		}
	}
	return CheckEdgeCount(p.edgeCount, p.opt.MaxEdges)
}

// CheckEdgeCount refuses more relationships than the limit.
func CheckEdgeCount(count, limit int64) error {
	if count > limit {
		return remedy.Errorf("the selection has more than %d relationships, the limit that %s sets", limit, remedy.MaxEdges)
	}
	return nil
}

// addEdges moves the edges into the builder, and counts them.
func (p *puller) addEdges(ctx context.Context) (count int64, err error) {
	if p.table != nil {
		return p.addTable(ctx)
	}
	noneGone := p.builder.Order() == len(p.nodes.rows)
	for i, batch := range p.edges {
		if err := ctx.Err(); err != nil {
			return 0, err
		}
		p.edges[i] = edgeBatch{}
		if noneGone && !slices.ContainsFunc(batch.weights, func(x float64) bool { return !weight.Valid(x) }) {
			// Each row is then its own handle, and the batch need not be copied.
			(*collect.Builder)(p.builder).Adopt(batch.ends, batch.weights)
			count += int64(len(batch.ends))
			continue
		}
		for j, edge := range batch.ends {
			v, w := int(p.handles[edge[0]]), int(p.handles[edge[1]])
			if v < 0 || w < 0 {
				continue
			}
			if batch.weights != nil && batch.weights[j] < 0 && p.sel.Negative == "drop" {
				p.negatives++
				continue
			}
			count++
			if batch.weights == nil {
				p.builder.AddEdge(v, w)
			} else if err := p.builder.AddWeightedEdge(v, w, batch.weights[j]); err != nil {
				return 0, adviseOnWeight(batch.weights[j], err)
			}
		}
	}
	return count, nil
}
