package encode

import (
	"cmp"
	"context"
	"math"
	"slices"

	"github.com/commtag/commtag/algo/prepare/similar/internal/points"
	"github.com/commtag/commtag/internal/value/words"
)

const (
	// The reduction is fitted on so many nodes, and on so many of the commonest terms.
	fittedTexts, fittedTerms = 20_000, 1 << 15
	// Each term also gets a random direction of this length. It is all that tells apart the
	// values which the reduction leaves out, such as the rarer of a thousand categories.
	signatureLength = 0.05
)

// A vocabulary has the terms that at least two nodes have, the commonest first. It knows them by their hashes.
type vocabulary struct {
	column *Column
	hashes []uint64
	rarity []float64 // the inverse document frequency
	index  map[uint64]int32
}

// A weighted is an entry of a node's TF-IDF vector.
type weighted struct {
	term   int32
	weight float32
}

// terms encodes text and categories by TF-IDF and a truncated SVD.
func (c *Column) terms(ctx context.Context, width int) *points.Set {
	voc := c.vocabulary(ctx)
	fitted := min(len(voc.hashes), fittedTerms)
	basis := voc.fit(ctx, fitted, width)
	signed := len(voc.hashes) > width
	width = len(basis)
	byTerm := make([]float32, fitted*width)
	for term := range fitted {
		for j, vector := range basis {
			byTerm[term*width+j] = float32(vector[term])
			if signed {
				byTerm[term*width+j] += float32(voc.signature(term, j, width))
			}
		}
	}

	set := points.New(len(c.values), width)
	c.nodes.Each(ctx, func(_, from, to int) {
		var hashes []uint64
		var entries []weighted
		sum := make([]float64, width)
		for v := from; v < to; v++ {
			hashes = c.hashTerms(hashes[:0], v)
			entries = voc.weigh(entries[:0], hashes)
			clear(sum)
			for _, e := range entries {
				term, weight := int(e.term), float64(e.weight)
				if term >= fitted {
					for j := range sum {
						sum[j] += float64(weight * voc.signature(term, j, width))
					}
					continue
				}
				for j, x := range byTerm[term*width:][:len(sum)] {
					sum[j] += float64(weight * float64(x))
				}
			}
			set.Put(v, sum)
		}
	})
	return set
}

// hashTerms appends the hashes of a node's terms, sorted and with repeats.
func (c *Column) hashTerms(hashes []uint64, v int) []uint64 {
	if !c.usable[v] {
		return hashes
	}
	for term := range words.Terms(c.values[v], c.Kind) {
		hashes = append(hashes, points.Hash(c.nodes.Seed, term))
	}
	slices.Sort(hashes)
	return hashes
}

func (c *Column) vocabulary(ctx context.Context) *vocabulary {
	counts := make([]map[uint64]int32, c.nodes.Threads)
	for thread := range counts {
		counts[thread] = map[uint64]int32{}
	}
	c.nodes.Each(ctx, func(thread, from, to int) {
		var hashes []uint64
		for v := from; v < to; v++ {
			hashes = c.hashTerms(hashes[:0], v)
			for _, hash := range slices.Compact(hashes) {
				counts[thread][hash]++
			}
		}
	})
	all := counts[0]
	for _, part := range counts[1:] {
		for hash, count := range part {
			all[hash] += count
		}
	}
	voc := &vocabulary{column: c, index: map[uint64]int32{}}
	for hash, count := range all {
		if count > 1 {
			voc.hashes = append(voc.hashes, hash)
		}
	}
	slices.SortFunc(voc.hashes, func(a, b uint64) int { return cmp.Or(cmp.Compare(all[b], all[a]), cmp.Compare(a, b)) })
	for term, hash := range voc.hashes {
		voc.index[hash] = int32(term)
		// The last bits of a logarithm differ between processors.
		log := float32(math.Log(float64(1+c.Count) / float64(1+all[hash])))
		voc.rarity = append(voc.rarity, 1+float64(log))
	}
	return voc
}

// weigh appends the TF-IDF vector of sorted hashes, at length 1.
func (voc *vocabulary) weigh(entries []weighted, hashes []uint64) []weighted {
	squares := 0.0
	for len(hashes) > 0 {
		times := 1
		for times < len(hashes) && hashes[times] == hashes[0] {
			times++
		}
		if term, ok := voc.index[hashes[0]]; ok {
			weight := math.Sqrt(float64(times)) * voc.rarity[term]
			entries = append(entries, weighted{term, float32(weight)})
			squares += float64(weight * weight)
		}
		hashes = hashes[times:]
	}
	for i := range entries {
		entries[i].weight /= float32(math.Sqrt(squares))
	}
	return entries
}

// fit returns the principal directions of the first terms, in a sample of the nodes.
func (voc *vocabulary) fit(ctx context.Context, terms, width int) [][]float64 {
	c := voc.column
	var rows [][]weighted
	var hashes []uint64
	for _, v := range c.nodes.Sample(c.usable, fittedTexts) {
		hashes = c.hashTerms(hashes[:0], v)
		rows = append(rows, slices.DeleteFunc(voc.weigh(nil, hashes), func(e weighted) bool { return int(e.term) >= terms }))
	}
	return principal(ctx, c.nodes.Threads, voc.hashes[:terms], width, func(product, x []quad) {
		for _, row := range rows {
			var sum quad
			for _, e := range row {
				sum.add(float64(e.weight), &x[e.term])
			}
			for _, e := range row {
				product[e.term].add(float64(e.weight), &sum)
			}
		}
	})
}

// signature returns the j-th number of a term's random direction. The width is at most 64.
func (voc *vocabulary) signature(term, j, width int) float64 {
	return (float64(voc.hashes[term]>>j&1<<1) - 1) * signatureLength / math.Sqrt(float64(width))
}
