package job

import (
	"context"
	"runtime"

	"github.com/commtag/commtag/config"
	"github.com/commtag/commtag/graph"
)

// A source is a file or a database. Its methods add the time they take to
// seconds, unless that is nil.
type source interface {
	// graph reads what detection runs on.
	graph(ctx context.Context, need needs, seconds *float64) (*input, error)
	// document reads the source whole.
	document(ctx context.Context, seconds *float64) (*graph.Document, error)
	// place is complete once something has been read.
	place() Place
	close()
}

// needs says what is wanted of a source besides its graph.
type needs struct {
	// attributes names the node attributes to keep.
	attributes []string
	// documentLater says that the source will be read again, as a document.
	documentLater bool
	// nodesOnly lets a database leave out its relationships.
	nodesOnly bool
	// description asks for all that info tells, of any source, even an empty one.
	description bool
}

// An input is a graph that was read.
type input struct {
	place Place
	graph *graph.Graph
	// document is nil unless an output needs the source whole.
	document *graph.Document
	// order lists the nodes as a file does. It is nil for a database.
	order []int32
	// values holds the attributes that were needed, by name and then by node.
	values map[string][]any
	listing
}

// A listing describes a graph as its source holds it.
type listing struct {
	directed                         bool
	edges                            int64
	graphAttrs, nodeAttrs, edgeAttrs []string
}

func openSource(ctx context.Context, j config.Job, m *monitor) (source, error) {
	if j.Source.File != "" {
		return &fileSource{monitor: m, path: j.Source.File, options: j.Source.Read}, nil
	}
	db, err := m.connect(ctx, j.Neo4j)
	if err != nil {
		return nil, err
	}
	return &databaseSource{monitor: m, db: db, job: j, selection: j.Source.Select}, nil
}

// load reads a graph from a source that is not needed afterwards.
func (m *monitor) load(ctx context.Context, j config.Job, need needs) (*input, error) {
	if err := checkTableNames(j); err != nil {
		return nil, err
	}
	if err := checkInputs(j); err != nil {
		return nil, err
	}
	src, err := openSource(ctx, j, m)
	if err != nil {
		return nil, err
	}
	defer src.close()
	return src.graph(ctx, need, nil)
}

// collectGarbage frees what building g took, which is more than g itself. Left
// to its own pace, the collector would let detection's arrays pile up on top.
func collectGarbage(g *graph.Graph) {
	if g.Size() >= 1<<20 {
		runtime.GC()
	}
}

// unlessCanceled returns when work does or when ctx ends, whichever is first. It
// is for work that may block where no context reaches, as on a pipe or a terminal.
// After ctx has ended, the caller must not touch what work writes.
func unlessCanceled(ctx context.Context, work func() error) error {
	done := make(chan error, 1)
	go func() { done <- work() }()
	select {
	case err := <-done:
		return err
	case <-ctx.Done():
		return ctx.Err()
	}
}
