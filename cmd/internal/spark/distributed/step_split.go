package distributed

// A forest is a union-find structure in which a set's root is its first node.
type forest []int32

func (f forest) root(v int32) int32 {
	for f[v] != v {
		f[v] = f[f[v]]
		v = f[v]
	}
	return v
}

// join reports whether the two nodes were apart.
func (f forest) join(v, x int32) bool {
	v, x = f.root(v), f.root(x)
	f[max(v, x)] = min(v, x)
	return v != x
}

// span sends each community enough of this partition's edges to connect what they all do.
func span(w *worker) task {
	labels, joined := w.labels(), forest(identity(w.Nodes))
	return task{row: func(row Row) {
		eachAdjacency(row.Data, func(a *adjacency) {
			for _, x := range a.neighbors {
				if x < a.id && labels[x] == labels[a.id] && joined.join(a.id, x) {
					w.send(arcRows, int(hash(uint64(labels[x]))%uint64(w.Buckets)), func(p *packer) {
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
	joined := forest(identity(w.Nodes))
	return task{
		row: func(row Row) {
			for data := unpacker(row.Data); data.more(); {
				v := data.node()
				x, _ := data.weighted()
				joined.join(v, x)
			}
		},
		done: func() {
			for v := range int32(w.Nodes) {
				w.sendLabel(v, joined.root(v))
			}
		},
	}
}
