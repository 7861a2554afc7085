package algo

import (
	"slices"

	"github.com/commtag/commtag/graph"
)

// withoutIsolated runs an algorithm on only the nodes that have edges, if they
// are the minority, and gives each other node a label of its own. Isolated nodes
// never shrink by contraction, so every level would otherwise pay for them all.
func (r *run) withoutIsolated(algorithm func(*run) outcome) outcome {
	var linked []int32
	n := r.g.Order()
	for v := range int32(n) {
		if r.g.Degree(int(v)) == 0 {
			continue
		}
		if linked = append(linked, v); 2*len(linked) >= n {
			return algorithm(r)
		}
	}
	part, err := r.restrictedTo(linked)
	if err != nil {
		return outcome{} // it was stopped
	}
	found, labels := algorithm(part), identity(n)
	for i, l := range found.labels {
		labels[linked[i]] = linked[l]
	}
	found.labels = labels
	return found
}

// restrictedTo returns the run on some nodes, given in order, that have no edges to others.
func (r *run) restrictedTo(nodes []int32) (*run, error) {
	part := *r
	part.start = nil
	var b graph.Builder
	for i, v := range nodes {
		b.Node(graph.IntKey(int64(i)))
		if r.start != nil {
			part.start = append(part.start, r.start[v])
		}
	}
	for i := 0; i < len(nodes) && !r.stopped(); i++ {
		weights := r.g.Weights(int(nodes[i]))
		for k, w := range r.g.Neighbors(int(nodes[i])) {
			if w > nodes[i] {
				break
			}
			j, _ := slices.BinarySearch(nodes, w)
			if weights == nil {
				b.AddEdge(i, j)
			} else if err := b.AddWeightedEdge(i, j, weights[k]); err != nil {
				panic(err) // a graph's weights are valid
			}
		}
	}
	var err error
	part.g, err = b.Build(r.ctx, graph.BuildOptions{Threads: r.pool.threads})
	return &part, err
}
