package algo

// penalized is the policy of multilevel. Node v takes the label l with the
// highest score
//
//	A(v,l) - resolution * k(v) * K(l) / 2m
//
// where A is v's weight towards l, k its volume, and K the volume of l without
// v. Each move raises the modularity at that resolution, so the loop ends.
//
// With n nodes, label n+v is the one that v takes to be alone.
type penalized struct {
	*level
	labels []int32
	held   []float64 // K, by label
	cost   float64   // resolution / 2m
	margin float64   // the gain that a move needs, for each unit of volume
	won    float64   // the weight that the moves so far have brought inside communities
}

func newPenalized(l *level, labels []int32, resolution float64) *penalized {
	p := &penalized{level: l, labels: labels, held: make([]float64, 2*l.order()), cost: resolution / l.total, margin: tolerance}
	for v, c := range labels {
		p.held[c] += l.volume[v]
	}
	return p
}

func (p *penalized) choose(t *tally, v int32, seen []int32) (int32, float32) {
	own, k := p.labels[v], p.volume[v]
	cost := float64(p.cost * k)
	var votes []vote
	var toOwn float64
	if p.weights == nil {
		toOwn = float64(occurrences(seen, own))
	} else {
		votes = count(t, seen, p.rowWeights(v))
		toOwn = weightOf(votes, own)
	}
	bar := toOwn - float64(cost*(p.held[own]-k)) + float64(p.margin*k)
	if p.weights == nil {
		if bar >= k-toOwn {
			return own, 0
		}
		votes = count[float32](t, seen, nil)
	}

	best := vote{own, toOwn}
	if alone := int32(p.order()) + v; bar < 0 && alone != own && float64(cost*p.held[alone]) < -bar {
		best, bar = vote{alone, 0}, -float64(cost*p.held[alone])
	}
	// A score is at most the weight, so most labels lose without a look at their
	// volume. The others' volumes are fetched with no branch in between.
	rivals := 0
	for _, c := range votes {
		votes[rivals] = c
		rivals += int(bit(c.weight >= bar) & bit(c.label != own))
	}
	scores := t.scores[:rivals]
	for i, c := range votes[:rivals] {
		scores[i] = c.weight - float64(cost*p.held[c.label])
	}
	for i, score := range scores {
		if score > bar || score == bar && best.label != own && rank(votes[i].label) < rank(best.label) {
			best, bar = votes[i], score
		}
	}
	return best.label, float32(best.weight - toOwn)
}

// rank breaks ties by a hash, since the smallest label would flood the graph.
func rank(label int32) uint32 { return uint32(label+1) * 0x9e3779b1 }

func (p *penalized) accept(v, label int32, lead float32) bool {
	if !p.gains(v, label, lead, p.margin) {
		return false
	}
	own, k := p.labels[v], p.volume[v]
	p.held[own] -= k
	p.held[label] += k
	p.won += float64(lead)
	return true
}

// gains reports whether a move wins more than the margin, and than the rounding of its lead.
func (p *penalized) gains(v, label int32, lead float32, margin float64) bool {
	k := p.volume[v]
	return float64(lead) > float64(k*(float64(p.cost*(p.held[label]-p.held[p.labels[v]]+k))+margin+roundingError))
}

// mixing describes the labels, given that they began as singletons on the input level.
func (p *penalized) mixing() mixing {
	m := mixing{inside: 2 * p.won / p.total}
	for _, k := range p.held {
		m.expected += float64(k * k)
	}
	m.expected /= p.total * p.total
	return m
}
