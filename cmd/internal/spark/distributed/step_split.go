package distributed

import (
	"github.com/commtag/commtag/internal/collect/hash"
	"github.com/commtag/commtag/internal/community"
)

// span sends each community enough of this partition's edges to connect what they all do.
func span(w *worker) task {
	labels, joined := w.labels(), community.NewForest(w.Nodes)
	return task{row: func(row Row) {
		eachAdjacency(row.Data, func(a *adjacency) {
			for _, x := range a.neighbors {
				if x < a.id && labels[x] == labels[a.id] && joined.Join(a.id, x) {
					w.send(arcRows, int(hash.SplitMix(uint64(labels[x]))%uint64(w.Buckets)), func(p *packer) {
						p.node(a.id)
						p.weighted(x, 1)
					})
				}
			}
		})
	}}
}

// split labels each connected piece of a community by its first node.
func split(w *worker) task {
	joined := community.NewForest(w.Nodes)
	return task{
		row: func(row Row) {
			for data := unpacker(row.Data); data.more(); {
				v := data.node()
				x, _ := data.weighted()
				joined.Join(v, x)
			}
		},
		done: func() {
			for v := range int32(w.Nodes) {
				w.sendLabel(v, joined.Root(v))
			}
		},
	}
}
